package orrery.suites.restore;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;
import orrery.rigs.rig.Wiring;

/** A cable to a {@link StrangerUnit} on virtual time, with UARTs of its own and a plug to pull. */
final class StrangerPort implements SerialLink, Clock {
  /** How a port deals with a speed. */
  enum Adapter {
    /** It has every speed, and can show that. */
    EXACT,
    /** It has a fixed list, and tells when asked for another speed. */
    LISTED,
    /** It divides 115,200 by a whole number, and tells nothing. */
    SECRETIVE;

    private static final List<Integer> LIST =
        List.of(
            1200, 2400, 4800, 7200, 9600, 14_400, 19_200, 28_800, 38_400, 57_600, 76_800, 115_200);

    int actual(int baud) {
      return switch (this) {
        case EXACT -> baud;
        case LISTED ->
            LIST.stream().min(Comparator.comparingInt(each -> Math.abs(each - baud))).orElseThrow();
        case SECRETIVE -> 115_200 / Math.max(1, Math.round(115_200f / baud));
      };
    }

    boolean reaches(int baud) {
      return baud >= 977 && baud <= 153_846 && Math.abs(actual(baud) - baud) <= 0.02 * baud;
    }
  }

  private static final long POLL = 1_000_000;

  /** How many more bytes get through before the host dies. */
  long bytesLeft = Long.MAX_VALUE;

  /** The host also dies at the end of these bytes, once a write holds them. */
  Bytes lastBytes = Bytes.EMPTY;

  List<String> otherUsers = List.of();
  long bytesSent;
  boolean dropsBadFrames;

  private final StrangerUnit unit;
  private final Adapter adapter;
  private final Deque<Arrival> inbox = new ArrayDeque<>();
  private int baud = 19_200;
  private long now;
  private long sentAt;
  private long repliedAt;

  StrangerPort(StrangerUnit unit, Adapter adapter) {
    this.unit = unit;
    this.adapter = adapter;
  }

  /** Opens the port afresh, as a new process does. */
  Rig open(String place, String device, int speed, OptionalInt lock) {
    now = Math.max(now, sentAt) + 1_000_000_000;
    inbox.clear();
    baud = speed;
    Wiring wiring =
        new Wiring(
            "serial",
            place,
            device,
            "",
            true,
            true,
            Optional.empty(),
            lock,
            false,
            List.of("--port", place));
    return new Rig(wiring, this, this, Senses.NONE, Controls.NONE, () -> {});
  }

  @Override
  public void write(Bytes bytes) {
    requireAlive();
    for (int end = lastBytes.size(); !lastBytes.isEmpty() && end <= bytes.size(); end++) {
      if (bytes.slice(end - lastBytes.size(), end).equals(lastBytes)) {
        bytesLeft = end;
        lastBytes = Bytes.EMPTY;
      }
    }
    int[] sent = bytes.stream().limit(bytesLeft).toArray();
    bytesLeft -= sent.length;
    bytesSent += sent.length;
    int wire = adapter.actual(baud);
    sentAt = Math.max(sentAt, now);
    for (int i = 0; i < sent.length; i++) {
      if (!agree(wire, unit.baud)) {
        sentAt += (sent.length - i) * 10_000_000_000L / wire;
        receive(Arrays.copyOfRange(sent, i, sent.length), wire, unit.baud)
            .forEach(value -> deliver(value, wire));
        break;
      }
      sentAt += 10_000_000_000L / wire;
      deliver(sent[i], wire);
    }
    requireAlive();
  }

  private void deliver(int value, int wire) {
    int[] reply = unit.hear(value);
    for (int heard : receive(reply, unit.baud, wire)) {
      repliedAt = Math.max(repliedAt, sentAt) + 10_000_000_000L / wire;
      inbox.add(new Arrival(heard, repliedAt));
    }
  }

  private static boolean agree(int one, int other) {
    return Math.abs(one - other) <= 0.035 * one;
  }

  /** A receiver that looks at the line sixteen times a bit. */
  private List<Integer> receive(int[] bytes, int from, int at) {
    if (at == 0 || from == 0) {
      return List.of();
    }
    if (agree(from, at)) {
      return Arrays.stream(bytes).boxed().toList();
    }
    List<Integer> heard = new ArrayList<>();
    double tick = from / (16.0 * at);
    boolean wasHigh = true;
    for (double time = 0; time < 10 * bytes.length; time += tick) {
      if (wasHigh && !isHigh(bytes, time) && !isHigh(bytes, time + 8 * tick)) {
        int value = 0;
        for (int bit = 0; bit < 8; bit++) {
          value |= isHigh(bytes, time + (24 + 16 * bit) * tick) ? 1 << bit : 0;
        }
        time += 152 * tick;
        if (isHigh(bytes, time) || !dropsBadFrames) {
          heard.add(value);
        }
      }
      wasHigh = isHigh(bytes, time);
    }
    return heard;
  }

  private static boolean isHigh(int[] bytes, double time) {
    int bit = (int) time % 10;
    return time >= 10 * bytes.length
        || bit == 9
        || (bit > 0 && (bytes[(int) time / 10] >> (bit - 1) & 1) == 1);
  }

  @Override
  public List<Arrival> read(int most, long deadlineNanos) {
    requireAlive();
    List<Arrival> heard = new ArrayList<>();
    while (heard.size() < most
        && !inbox.isEmpty()
        && inbox.element().nanos() <= Math.max(now, deadlineNanos)) {
      sleepUntil(inbox.element().nanos());
      heard.add(inbox.remove());
    }
    sleepUntil(heard.size() < most ? deadlineNanos : now);
    return heard;
  }

  @Override
  public SpeedSupport support(int speed) {
    if (adapter == Adapter.SECRETIVE) {
      return SpeedSupport.ifClassic(speed, "the port does not say");
    }
    return Math.abs(adapter.actual(speed) - speed) <= 0.02 * speed
        ? SpeedSupport.SHOWN
        : SpeedSupport.lacking("the driver rounds it");
  }

  @Override
  public boolean setBaud(int speed) {
    requireAlive();
    if (support(speed).isLacking()) {
      return false;
    }
    sleepUntil(sentAt + 20 * POLL);
    baud = speed;
    return true;
  }

  private void requireAlive() {
    if (bytesLeft <= 0) {
      throw new RigFailure("The plug is out.");
    }
  }

  @Override
  public int baud() {
    return baud;
  }

  @Override
  public List<String> otherUsers() {
    return otherUsers;
  }

  @Override
  public long sentAt() {
    return sentAt;
  }

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public void sleepUntil(long nanos) {
    now = Math.max(now, nanos);
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration atMost) {
    for (long deadline = now + atMost.toNanos(); !condition.getAsBoolean(); now += POLL) {
      if (now >= deadline) {
        return false;
      }
    }
    return true;
  }
}
