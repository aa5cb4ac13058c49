package orrery.suites.measure.common;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntToLongFunction;
import orrery.reports.record.Measurement;
import orrery.rigs.rig.LinkDelays;

/**
 * What the way to a unit and back adds to a reply's time, found from the replies themselves. Times
 * are in nanoseconds.
 *
 * <p>A USB adapter may hand replies over only on the ticks of a free-running timer. A query that is
 * sent a set time after the last answer then falls into step with it, and is late by the same
 * amount every time. So trials are spread over the timer's period by {@link #stagger}.
 */
public final class ReplyDelay {
  private static final int FEW = 8;
  private static final int MANY = 32;

  // Eight of these steps fall evenly over a timer of 1 ms, and add up to more than 2 ms.
  private static final long STEP = 375_000;
  private static final long EVEN = 250_000;
  private static final long LONG_HOLD = 2 * TimedSerial.MILLI;
  private static final long LONGEST_SWEEP = 260 * TimedSerial.MILLI;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final TimedSerial cable;
  private final List<TimerPeriod.Query> queries = new ArrayList<>();
  private long period;
  private int staggered;

  private ReplyDelay(TimedSerial cable) {
    this.cable = cable;
  }

  /** Times some queries. Empty if one of them is not rightly answered. */
  public static Optional<ReplyDelay> of(TimedSerial cable) {
    ReplyDelay delay = new ReplyDelay(cable);
    return delay.survey() ? Optional.of(delay) : Optional.empty();
  }

  private boolean survey() {
    if (!ask(FEW, i -> i * STEP)) {
      return false;
    }
    period = cable.link.delays().latencyTimer().orElse(Duration.ZERO).toNanos();
    if (usualHold() < EVEN && period == 0) {
      return true;
    }
    long usual = LinkDelays.USUAL_TIMER.toNanos() + TimedSerial.MILLI;
    long sweep =
        Math.min(LONGEST_SWEEP, period > 0 ? period : Math.max(usual, trip() + usualHold()));
    // A busy host blurs the ticks, so replies held longer than the timer explains get more queries.
    return findTimer(MANY, sweep)
        && (usualHold() < period + LONG_HOLD || findTimer(4 * MANY, sweep));
  }

  /** Looks for a timer with pauses of up to {@code sweep}. False if an answer is missing. */
  private boolean findTimer(int count, long sweep) {
    int from = queries.size();
    if (!ask(count, i -> share(i, sweep))) {
      return false;
    }
    period = TimerPeriod.of(queries.subList(from, queries.size())).orElse(period);
    return true;
  }

  /** Asks so many times, each a pause after the last answer. False if an answer is missing. */
  private boolean ask(int count, IntToLongFunction pauses) {
    // The first pause, too, must count from an answer.
    long start = cable.after(0);
    OptionalLong trip = cable.roundTrip();
    for (int i = 0; i < count && trip.isPresent(); i++) {
      long answeredAt = start + trip.getAsLong();
      cable.clock.sleepUntil(answeredAt + pauses.applyAsLong(i));
      start = cable.after(0);
      trip = cable.roundTrip();
      queries.add(new TimerPeriod.Query(start - answeredAt, trip.orElse(0)));
    }
    return trip.isPresent();
  }

  /**
   * Times so many more queries, spread evenly over the timer's period, and gives their round trips.
   * Empty if one of them is not rightly answered.
   */
  public Optional<List<Long>> sample(int count) {
    int from = queries.size();
    long sweep = period > 0 ? period : Math.max(TimedSerial.MILLI, 2 * usualHold());
    if (!ask(count, i -> share(i, sweep))) {
      return Optional.empty();
    }
    List<TimerPeriod.Query> taken = List.copyOf(queries.subList(from, queries.size()));
    // So many queries show a short timer that a busy host hid among a few, but not its period.
    if (period == 0 && usualHold() >= EVEN && TimerPeriod.of(taken).isPresent()) {
      if (!findTimer(4 * MANY, 4 * sweep)) {
        return Optional.empty();
      }
      if (period > 0) {
        return sample(count);
      }
    }
    return Optional.of(taken.stream().map(TimerPeriod.Query::trip).toList());
  }

  /** Pauses so that the next trial meets the timer at another point of its period. */
  public void stagger() {
    cable.pause(share(++staggered, period));
  }

  /** The period of the adapter's timer, or zero if there is none. */
  public long period() {
    return period;
  }

  /** The quickest round trip. */
  public long trip() {
    return trips()[0];
  }

  /** By how much round trips vary, apart from the timer. */
  public long spread() {
    long[] trips = trips();
    long seen = trips[trips.length * 3 / 4] - trips[0] - period * 3 / 4;
    // The quickest trip still waited for a tick, if not for long.
    long waited = 3 * period / trips.length;
    return Math.max(0, seen) + waited + network().map(n -> n.jitter().toNanos()).orElse(0L);
  }

  /** How long the answer to a query may take when the unit has nothing else to do. */
  public long longest() {
    return trip() + spread() + period;
  }

  private Optional<LinkDelays.Network> network() {
    return cable.link.delays().network();
  }

  /** Starts a measurement whose note says what lay between the host and the wire. */
  public MeasurementBuilder figure(String name, String unit, String clause) {
    MeasurementBuilder figure = cable.figure(name, unit, clause);
    return period == 0
        ? figure
        : figure.note("The adapter hands replies over every " + timer() + "; that is allowed for.");
  }

  /** The timer's period in words. */
  private String timer() {
    return Math.max(1, Math.round(period / 1e6)) + " ms";
  }

  /**
   * Ends a measurement of the time until a reply, in milliseconds, from trials that were staggered.
   * What the adapter and the network add is taken out of the figure, or into its interval.
   */
  public Measurement timeOf(MeasurementBuilder figure, List<Double> millis) {
    double tick = period / 1e6;
    double away = network().map(n -> n.roundTrip().toNanos() / 1e6).orElse(0.0);
    double jitter = network().map(n -> n.jitter().toNanos() / 1e6).orElse(0.0);
    // USB moves bytes in frames of 1 ms, which cannot be told from the unit's own time.
    double below = (period > 0 ? 1 : 0) + jitter + fifoWait() / 1e6;
    List<Double> own = millis.stream().map(each -> each - away - tick / 2).toList();
    return below + away == 0 ? figure.median(millis) : figure.median(own, tick, below);
  }

  /** A real UART hands a lone byte over only once four more have failed to follow it. */
  private long fifoWait() {
    boolean uart = cable.link.delays().equals(LinkDelays.NONE) && cable.bench.rig().wiring().real();
    return uart ? cable.wire(4) : 0;
  }

  /** How much longer than the quickest round trip the median one is. */
  private long usualHold() {
    long[] trips = trips();
    return trips[trips.length / 2] - trips[0];
  }

  private long[] trips() {
    return queries.stream().mapToLong(TimerPeriod.Query::trip).sorted().toArray();
  }

  /** Multiples of the golden ratio fill a span evenly, however few of them are taken. */
  private static long share(int index, long span) {
    return (long) (index * GOLDEN % 1 * span);
  }
}
