package orrery.rigs.pty;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Uart;

/**
 * Joins a pseudo-terminal to an emulator's cable. A pseudo-terminal says neither when a byte was
 * written nor at what speed, so both are inferred here, in the host's favour where they are in
 * doubt. Times are the emulator's.
 */
final class PtyBridge {
  private static final int MOST_ON_THE_WIRE = 4096;
  private static final int LONGEST_SPEED_COMMAND = 4;

  // A host that changes speed after writing waits about this long for its adapter to empty. If
  // the last look was more recent, the change came first.
  private static final long RACE_NANOS = 15_000_000;

  private record Due(int value, long nanos) {}

  private final Pty pty;
  private final Emulator emulator;
  private final Deque<Due> toHost = new ArrayDeque<>();
  private int hostBaud;
  private Bytes recent = Bytes.EMPTY;

  // How far the emulator is ahead of where it would be if no byte had been backdated.
  private long lead;

  PtyBridge(Pty pty, Emulator emulator) {
    this.pty = pty;
    this.emulator = emulator;
    hostBaud = pty.baud();
    emulator.cable().hostBaud(hostBaud);
  }

  /**
   * Takes in what the host has written and brings the emulator up to date.
   *
   * @param late whether bytes may have been waiting ever since the last look
   * @return whether the host did anything
   */
  boolean look(LongSupplier clock, boolean late) {
    Bytes written = hasRoom() ? pty.read() : Bytes.EMPTY;
    int before = hostBaud;
    int set = pty.baud();
    if (set != before && hasRoom()) {
      // Bytes written just before the change may have slipped in between those two calls.
      written = written.plus(pty.read());
      // Or the host only tried that speed, and wrote them after going back.
      set = pty.baud();
    }
    hostBaud = set > 0 ? set : before;
    long now = clock.getAsLong();
    if (!written.isEmpty()) {
      int early = hostBaud == before ? 0 : countSentAt(before, written, late, now);
      // Pauses would change what garbled bytes are taken for.
      boolean heard = early > 0 || Uart.agree(hostBaud, emulator.baud());
      for (int i = 0; i < written.size(); i++) {
        carry(written.slice(i, i + 1), i < early ? before : hostBaud, late && heard, now, i);
      }
      Bytes all = recent.plus(written);
      recent = all.slice(Math.max(0, all.size() - LONGEST_SPEED_COMMAND), all.size());
    }
    emulator.cable().hostBaud(hostBaud);
    advanceTo(now);
    return !written.isEmpty() || hostBaud != before;
  }

  /** How many of these bytes were written before the change of speed that was found with them. */
  private int countSentAt(int before, Bytes written, boolean late, long now) {
    if (!Uart.agree(before, emulator.baud())) {
      return 0;
    }
    int upToSpeedCommand = endOfSpeedCommand(written);
    if (upToSpeedCommand > 0) {
      return upToSpeedCommand;
    }
    boolean raced = late && now - emulator.now() > RACE_NANOS;
    return raced && !Uart.agree(hostBaud, emulator.baud()) ? written.size() : 0;
  }

  // The one write that every host follows with a change of speed, often with no pause at all.
  private int endOfSpeedCommand(Bytes written) {
    Bytes all = recent.plus(written);
    for (int i = 0; i + 1 < all.size(); i++) {
      int end =
          emulator
              .profile()
              .commands()
              .withOpcode(all.get(i + 1))
              .filter(command -> command.changes(Setting.SPEED))
              .map(command -> 2 + command.length())
              .orElse(0);
      if (all.get(i) == Command.PREFIX && end > 0 && i + end > recent.size()) {
        return i + end - recent.size();
      }
    }
    return 0;
  }

  private void carry(Bytes oneByte, int baud, boolean late, long now, int index) {
    emulator.cable().hostBaud(baud);
    if (late) {
      // The host may have paused before any byte, so the module gets the lost time as it needs it.
      while (emulator.now() < Math.min(now, emulator.busyUntil())) {
        advanceTo(Math.min(now, emulator.busyUntil()));
      }
      if (emulator.now() < now) {
        lead = now + Uart.wireNanos(index, baud) - emulator.now();
      }
    } else {
      advanceTo(now);
    }
    emulator.cable().write(oneByte);
  }

  private void advanceTo(long nanos) {
    emulator.advanceTo(nanos);
    // No reply may come sooner than it could have if the bytes were written only just now.
    emulator
        .cable()
        .take()
        .forEach(heard -> toHost.add(new Due(heard.value(), heard.nanos() + lead)));
    if (isQuiet()) {
      lead = 0;
    }
  }

  /** Gives the host the bytes that have crossed the wire. */
  void deliver() {
    ByteArrayOutputStream due = new ByteArrayOutputStream();
    while (!toHost.isEmpty() && toHost.element().nanos() <= emulator.now()) {
      due.write(toHost.remove().value());
    }
    if (due.size() > 0) {
      pty.write(Bytes.copyOf(due.toByteArray()));
    }
  }

  /** Beyond this the host's writes wait, as they do on a real port. */
  boolean hasRoom() {
    return emulator.cable().sentAt() - emulator.now() < Uart.wireNanos(MOST_ON_THE_WIRE, hostBaud);
  }

  boolean isQuiet() {
    return toHost.isEmpty() && emulator.busyUntil() <= emulator.now();
  }

  /** When to look next. Bytes in the middle of a burst are not worth a wake-up each. */
  long nextLook() {
    long sentAt = emulator.cable().sentAt();
    long next = sentAt > emulator.now() ? sentAt : emulator.nextEvent();
    return toHost.isEmpty() ? next : Math.min(next, toHost.element().nanos());
  }
}
