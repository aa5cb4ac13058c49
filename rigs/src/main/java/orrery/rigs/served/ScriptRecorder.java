package orrery.rigs.served;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorCable;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;

/**
 * Turns a program's traffic into a script. A case starts from the profile's prepared state and not
 * from where the served unit stood, so its expectations come from a second, sound emulator that
 * starts there and is given the same steps.
 */
final class ScriptRecorder {
  private static final long MILLISECOND = 1_000_000;
  private static final long PAUSE_NANOS = 100 * MILLISECOND;
  private static final int LONGEST_SEND = 40;

  private final Profile profile;
  private final Consumer<String> lines;
  private final Emulator shadow;
  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private EmulatorSnapshot expected;
  private boolean checked;
  private boolean unchecked;
  private boolean lostBytes;
  private boolean off;

  // The served unit's time up to which the script accounts for itself; negative before its start.
  private long accounted = -1;

  /** Gives the script's steps, a line at a time. */
  ScriptRecorder(Profile profile, Consumer<String> lines) {
    this.profile = profile;
    this.lines = lines;
    shadow = Emulator.of(profile);
    shadow.cable().write(profile.prepare());
    shadow.settle();
    expected = EmulatorSnapshot.at(shadow, 0);
  }

  void see(EmulatorEvent event) {
    if (event instanceof EmulatorEvent.Decoded decoded) {
      lostBytes = false;
      record(decoded.nanos(), decoded.token());
    } else if (event instanceof EmulatorEvent.Dropped && !lostBytes) {
      lostBytes = true;
      step("# The module lost bytes here. They are left out.");
    }
  }

  void moved(long nanos, BenchAction move) {
    if (move instanceof BenchAction.Jumper) {
      step(move.toString());
      move.applyTo(shadow);
    } else if (move instanceof BenchAction.Power power) {
      if (off && power.on()) {
        check();
        pause(accounted < 0 ? 0 : nanos - accounted);
        step("power-cycle");
        shadow.power(false);
        shadow.power(true);
        run();
        accounted = nanos + profile.time(AssumedTime.POWER_UP).toNanos();
      }
      off = !power.on();
    } else {
      // What the program did about the key is recorded, so the script needs no keypad.
      step("# " + move);
    }
  }

  /** Expects what is showing, if the program has paused. */
  void rest(long nanos) {
    if (nanos - accounted >= PAUSE_NANOS) {
      check();
    }
  }

  /** Ends the script, which must check something. */
  void finish() {
    check();
    if (!checked) {
      RecordedExpectations.screen(profile.glass(), shadow.screen()).forEach(this::step);
    }
  }

  private void record(long nanos, Token token) {
    Bytes bytes = ScriptBytes.source(token);
    long wire = Uart.wireNanos(bytes.size(), shadow.cable().hostBaud());
    long pause = accounted < 0 ? 0 : nanos - wire - accounted;
    if (pause >= PAUSE_NANOS || token.isCallOf("clear")) {
      check();
    }
    pause(pause);
    accounted = accounted < 0 || pause >= MILLISECOND ? nanos : Math.min(nanos, accounted + wire);
    if (token instanceof Token.Text) {
      text.write(bytes.get(0));
    } else {
      step("send " + (isByTheBook(token) ? token.toString() : "hex " + bytes));
    }
    if (text.size() >= LONGEST_SEND) {
      sendText();
    }
    shadow.cable().write(bytes);
    run();
  }

  private void pause(long nanos) {
    if (nanos >= MILLISECOND) {
      long millis = (nanos + MILLISECOND - 1) / MILLISECOND;
      step("wait " + millis + "ms");
      shadow.advanceTo(shadow.now() + millis * MILLISECOND);
    }
  }

  private boolean isByTheBook(Token token) {
    return token instanceof Token.Call call
        && profile.commands().all().contains(call.command())
        && HostMistakes.isInRange(call);
  }

  private void run() {
    unchecked = true;
    long sentAt = Math.max(shadow.now(), shadow.cable().sentAt());
    shadow.settle();
    List<EmulatorCable.Heard> reply = shadow.cable().take();
    if (!reply.isEmpty()) {
      step(
          "expect reply hex "
              + Bytes.of(reply.stream().mapToInt(EmulatorCable.Heard::value).toArray()));
      checked = true;
      accounted += reply.get(reply.size() - 1).nanos() - sentAt;
    }
    if (shadow.baud() > 0 && shadow.baud() != shadow.cable().hostBaud()) {
      shadow.cable().hostBaud(shadow.baud());
      step("host-baud " + shadow.baud());
    }
  }

  private void check() {
    sendText();
    if (unchecked) {
      unchecked = false;
      EmulatorSnapshot now = EmulatorSnapshot.at(shadow, 0);
      List<String> checks = RecordedExpectations.between(profile.glass(), expected, now);
      checks.forEach(lines);
      checked |= !checks.isEmpty();
      expected = now;
    }
  }

  private void step(String line) {
    sendText();
    lines.accept(line);
  }

  private void sendText() {
    if (text.size() > 0) {
      lines.accept("send " + ScriptBytes.bytes(Bytes.copyOf(text.toByteArray())));
      text.reset();
    }
  }
}
