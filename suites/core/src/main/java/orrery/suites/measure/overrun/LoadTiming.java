package orrery.suites.measure.overrun;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.ReplyDelay;
import orrery.suites.measure.common.TimedSerial;

/**
 * How long a unit takes over one load, found from when the queries behind a burst of it are
 * answered. A host or an adapter can only add delay, so the quickest of the long bursts counts.
 */
final class LoadTiming {
  /** The queries that end a burst. Once a buffer is full, one of them loses a byte. */
  static final int TAIL = 4;

  static final int TAIL_BYTES = 2 * TAIL;

  private static final double SLOWER_THAN_WIRE = 1.15;

  private record Timed(int count, double nanos) {}

  final Load load;
  final ReplyDelay delay;

  /** One byte's time in nanoseconds; zero on a port that hands a whole write over at once. */
  final double wire;

  private final TimedSerial cable;
  private final List<Timed> bursts = new ArrayList<>();

  LoadTiming(TimedSerial cable, ReplyDelay delay, double wire, Load load) {
    this.cable = cable;
    this.delay = delay;
    this.wire = wire;
    this.load = load;
  }

  /** Sends so many bytes of the load and the tail, and tells whether every reply came. */
  boolean survives(int length) {
    return survives(length, Bytes.EMPTY);
  }

  /** As {@link #survives(int)}, with bytes that have no reply sent after the tail. */
  boolean survives(int length, Bytes after) {
    Bytes burst = load.fill(length).plus(SafeBytes.PROBE.repeat(TAIL)).plus(after);
    int first = replies(length);
    delay.stagger();
    long start = cable.write(burst);
    long due =
        start + slowest().takesUp(length + load.size()) + TAIL * delay.trip() + delay.longest();
    long deadline = isTimed() ? due + 10 * TimedSerial.MILLI : cable.after(TimedSerial.AMPLE);
    List<Arrival> heard = new ArrayList<>(cable.link.read(first + TAIL, deadline));
    if (heard.size() < first + TAIL || !after.isEmpty()) {
      TimedSerial.Heard rest = cable.close();
      heard.addAll(rest.replies());
      if (rest.closedAt().isEmpty()) {
        // The closing query met a full buffer itself, and half of it may have got in.
        cable.close();
      }
    }
    if (heard.size() < first + TAIL) {
      return false;
    }
    cable.bench.caughtUp();
    double lead = delay.trip() + (load.size() - SafeBytes.PROBE.size()) * wire;
    if (length >= load.size()) {
      bursts.add(new Timed(length / load.size(), heard.get(first).nanos() - start - lead));
    }
    return true;
  }

  /** How many bytes a unit answers so many bytes of the load with. */
  int replies(int length) {
    return length / load.size() * load.replies();
  }

  boolean isTimed() {
    return !bursts.isEmpty();
  }

  /** How many times its own wire time the load takes. */
  double slowness() {
    return likeliest().each() / cable.wire(load.size());
  }

  /** As {@link #slowness}, had an adapter's timer held every reply for as long as it can. */
  double sureSlowness() {
    return (times()[0] - held()) / cable.wire(load.size());
  }

  boolean backsUp() {
    return isTimed() && sureSlowness() > SLOWER_THAN_WIRE;
  }

  /** Whether it could back the buffer up, had the idle round trips all been late. */
  boolean mayBackUp() {
    return isTimed() && slowest().each() > SLOWER_THAN_WIRE * cable.wire(load.size());
  }

  /** The least of several waits for a timer is the smaller, the more of them there were. */
  Backlog likeliest() {
    double[] times = times();
    return backlog(times[0] - held() / (times.length + 1));
  }

  /** Even the quickest burst may have been late: by about as much as others differ. */
  Backlog quickest() {
    double[] times = times();
    double toNext = times[Math.min(1, times.length - 1)] - times[0];
    return backlog(times[0] - Math.max(toNext, held()) - 1.5 * delay.spread() / longest());
  }

  /**
   * The quickest of several idle round trips, which is taken off, can have been only a bit late.
   */
  Backlog slowest() {
    return backlog(times()[0] + 0.6 * delay.spread() / longest());
  }

  /** The most that an adapter's timer can add to the time of one of the load. */
  private double held() {
    return isTimed() ? (double) delay.period() / longest() : 0;
  }

  private Backlog backlog(double each) {
    return new Backlog(load.size(), Math.max(1, each), wire);
  }

  /** The time for one of the load by each of the longer bursts, from the quickest. */
  private double[] times() {
    int longest = longest();
    return isTimed()
        ? bursts.stream()
            .filter(burst -> 3 * burst.count() >= 2 * longest)
            .mapToDouble(burst -> burst.nanos() / burst.count())
            .sorted()
            .toArray()
        : new double[] {cable.wire(load.size())};
  }

  private int longest() {
    return bursts.stream().mapToInt(Timed::count).max().orElse(1);
  }
}
