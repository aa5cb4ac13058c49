package orrery.suites.measure.overrun;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement.Curve;
import orrery.reports.record.Measurement.Point;
import orrery.reports.record.Sense;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.common.Observation;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/**
 * Finds the size of the receive buffer: the backlog of the longest burst that loses no reply. Then
 * overruns it, to see which bytes go and how soon the unit is in step again.
 */
public final class BufferCapacity {
  private static final String CLAUSE = "buffer.capacity";
  private static final String OVERRUN = "buffer.overrun";
  private static final String STEP = "back the buffer up until a byte is lost";
  private static final int TAIL_BYTES = 2 * LoadTiming.TAIL;
  private static final int LONGEST_BURST = 2048;
  private static final int DEEPEST_BACKLOG = 520;
  private static final long LONGEST_DRAIN = 8000 * TimedSerial.MILLI;
  private static final long LATE = 400 * TimedSerial.MILLI;
  private static final int OVERRUNS = 6;
  private static final int LOADS = 3;
  private static final int CONTROL_BURSTS = 4;
  private static final double KEEPS_UP = 1.05;

  // Firmware may keep a command in its buffer until it is done, and a ring keeps one place free.
  private static final int ALLOWANCE = 2;

  private final TimedSerial cable;
  private final LoadTiming pace;
  private final Profile profile;
  private final MeasurementBuilder figure = new MeasurementBuilder(CLAUSE, "bytes", CLAUSE);
  private final SortedMap<Integer, Integer> keptBySent = new TreeMap<>();
  private int trials;
  private int longestClean;

  private BufferCapacity(TimedSerial cable, LoadTiming pace) {
    this.cable = cable;
    this.pace = pace;
    profile = cable.bench.profile();
    if (profile.has(Trait.STATED_BUFFER)) {
      figure.limit((double) profile.statedBuffer(), null);
    }
    figure.note("Backed up with " + pace.load.name() + ".");
  }

  public static Case of(Profile profile) {
    return Procedure.onCable(
        "overrun/capacity",
        List.of(CLAUSE, OVERRUN),
        Load.all(profile),
        cable -> LoadSurvey.of(cable).ifPresent(survey -> measure(cable, survey)));
  }

  private static void measure(TimedSerial cable, LoadSurvey survey) {
    Optional<BufferCapacity> last = Optional.empty();
    // A load that only seemed slow shows itself in the search, and the next gets its turn.
    for (int i = 0; i < LOADS && last.filter(tried -> tried.pace.backsUp()).isEmpty(); i++) {
      Optional<LoadTiming> chosen = choose(survey);
      if (chosen.isEmpty() || (last.isPresent() && !chosen.get().backsUp())) {
        break;
      }
      last = Optional.of(new BufferCapacity(cable, chosen.get()));
      if (last.get().findsLoss()) {
        last.get().found();
        return;
      }
    }
    last.ifPresentOrElse(
        BufferCapacity::notFound,
        () ->
            cable.judge(
                false, STEP, "room for one command and four queries", "it loses some of them"));
  }

  /** Long replies come second: they may queue on their way out and leave the buffer empty. */
  private static Optional<LoadTiming> choose(LoadSurvey survey) {
    Optional<LoadTiming> silent = survey.handiest(load -> load.replies() == 0);
    return silent
        .filter(LoadTiming::backsUp)
        .or(() -> survey.handiest(load -> load.replies() > 0).filter(LoadTiming::backsUp))
        .or(() -> silent);
  }

  private boolean findsLoss() {
    OptionalInt lossy = growUntilLoss();
    while (lossy.isPresent()) {
      int shortestLossy = lossy.getAsInt();
      while (shortestLossy - longestClean > 1) {
        int middle = (longestClean + shortestLossy) / 2;
        shortestLossy = survives(middle) ? shortestLossy : middle;
      }
      // A full buffer loses a byte every time. A stray lost reply does not.
      if (IntStream.of(shortestLossy, shortestLossy).noneMatch(this::survives)) {
        return true;
      }
      lossy = growUntilLoss();
    }
    return false;
  }

  private OptionalInt growUntilLoss() {
    for (int length = Math.max(32, 2 * longestClean); length <= LONGEST_BURST; length *= 2) {
      if (!survives(length)) {
        return OptionalInt.of(length);
      }
      Backlog backlog = pace.likeliest();
      if (backlog.peak(length) > DEEPEST_BACKLOG
          || backlog.takesUp(2 * length) > LONGEST_DRAIN
          || (length >= DEEPEST_BACKLOG / 2 && pace.slowness() < KEEPS_UP)) {
        break;
      }
    }
    return OptionalInt.empty();
  }

  private boolean survives(int length) {
    trials++;
    boolean clean = pace.survives(length);
    if (clean) {
      longestClean = Math.max(longestClean, length);
      keptBySent.put(length + TAIL_BYTES, length + TAIL_BYTES);
    }
    return clean;
  }

  private void found() {
    int fits = longestClean + TAIL_BYTES;
    if (pace.slowness() < KEEPS_UP && pace.idle.wire() > 0) {
      unseen("replies were lost though no backlog could be shown");
      return;
    }
    if (!answersOneAtATime()) {
      cable.judge(false, "ask with nothing waiting in the buffer", "every reply", "it loses some");
      return;
    }
    boolean keepsOldest = IntStream.range(0, 2).anyMatch(trial -> keepsQueriesAheadOfAnOverrun());
    List<Double> recoveries = new ArrayList<>();
    boolean inStep = IntStream.rangeClosed(1, OVERRUNS).allMatch(i -> overrun(4 * i, recoveries));
    int value = pace.likeliest().peak(fits);
    int low = Math.max(0, pace.quickest().peak(fits) - 1);
    int high = pace.slowest().peak(fits + 1);
    cable.bench.add(plotted().value(value, low, high));
    if (profile.has(Trait.STATED_BUFFER)) {
      int allowance = Math.max(ALLOWANCE, pace.load.size());
      cable.judge(high + allowance >= profile.statedBuffer(), STEP, stated(), "room for fewer");
    } else {
      cable.record(STEP, "it can be overrun");
    }
    whichAreLost(keepsOldest, "bytes that were already in the buffer");

    observe(inStep, "ask after an overrun", "it is in step again", "it does not answer");
    if (!recoveries.isEmpty()) {
      cable.bench.add(
          new MeasurementBuilder("buffer.recovery", "ms", OVERRUN)
              .note("From the end of an overrun by " + pace.load.name() + " to the next answer.")
              .median(recoveries));
    }
  }

  private boolean keepsQueriesAheadOfAnOverrun() {
    int ahead = longestClean * 3 / 4;
    return pace.survives(ahead, SafeBytes.filler(longestClean - ahead + 3 * TAIL_BYTES));
  }

  /** Sends queries beyond what fits and times the answer to a later one. False if none comes. */
  private boolean overrun(int beyond, List<Double> recoveries) {
    trials++;
    int queries = LoadTiming.TAIL + beyond;
    int due = pace.replies(longestClean) + queries;
    Bytes burst = pace.load.fill(longestClean).plus(SafeBytes.PROBE.repeat(queries));
    long start = cable.write(burst);
    long end = start + (long) (burst.size() * pace.idle.wire());
    // With half the backlog gone, the closing query finds a place and waits behind the rest.
    cable.clock.sleepUntil((end + start + pace.slowest().takesUp(longestClean)) / 2);
    TimedSerial.Heard heard = cable.close(pace.load.size(), due - beyond, due);
    if (cable.version.isEmpty()) {
      // Here no answer marks the end, and one that comes late would count in the next trial.
      cable.link.read(due, cable.after(LATE));
    }
    if (heard.closedAt().isEmpty()) {
      cable.bench.note("no answer; the burst may have been held up, and the query lost with it");
      return cable.close().closedAt().isPresent();
    }
    recoveries.add((heard.closedAt().getAsLong() - end) / 1e6);
    int missing = Math.max(0, Math.min(queries, due - heard.replies().size()));
    keptBySent.put(burst.size(), burst.size() - 2 * missing);
    return true;
  }

  /** Long bursts of queries also lose a reply every time on a unit that drops one now and then. */
  private boolean answersOneAtATime() {
    int due = pace.load.replies();
    for (int i = 0; due > 0 && i < CONTROL_BURSTS * longestClean / pace.load.size(); i++) {
      cable.link.write(pace.load.bytes());
      if (cable.link.read(due, cable.after(TimedSerial.AMPLE)).size() < due) {
        return false;
      }
    }
    return true;
  }

  private void notFound() {
    // A unit that drops its oldest bytes always answers the queries at the end of a burst.
    int groups = Math.max(1, longestClean / (4 * pace.load.size()));
    Bytes mixed = pace.load.bytes().repeat(4).plus(SafeBytes.PROBE).repeat(groups);
    int due = groups * (4 * pace.load.replies() + 1);
    long start = cable.write(mixed);
    int heard = cable.link.read(due, start + pace.slowest().takesUp(mixed.size())).size();
    if (heard < due && heard + cable.close(0, 0, due).replies().size() < due - 1) {
      whichAreLost(false, "bytes before the newest");
      unseen("its size cannot be found when the newest bytes are kept");
      return;
    }
    int held = pace.load.replies() > 0 || !pace.backsUp() ? 0 : pace.quickest().peak(longestClean);
    String why =
        pace.backsUp() && held > 0
            ? "no byte was lost in the longest burst that is tried"
            : "the unit keeps up with the wire at this speed, so the host cannot overrun it";
    cable.bench.add(plotted().note("Only a bound: " + why + ".").bound((double) held, null));
    if (profile.has(Trait.STATED_BUFFER) && held >= profile.statedBuffer()) {
      cable.judge(true, STEP, stated(), "");
    } else if (profile.has(Trait.STATED_BUFFER)) {
      unseen(why);
    } else {
      cable.record(STEP, "no overrun could be provoked");
    }
  }

  private void unseen(String why) {
    String expected = profile.has(Trait.STATED_BUFFER) ? stated() : "";
    cable.bench.add(Check.unobserved(Sense.REPLY, STEP, expected, why));
  }

  private void whichAreLost(boolean newest, String otherwise) {
    observe(
        newest, "see which bytes an overrun loses", "those that find the buffer full", otherwise);
  }

  private void observe(boolean holds, String step, String expected, String otherwise) {
    Observation.add(
        cable.bench, OVERRUN, Sense.REPLY, step, expected, holds ? expected : otherwise);
  }

  private MeasurementBuilder plotted() {
    List<Point> points = new ArrayList<>();
    keptBySent.forEach((sent, kept) -> points.add(new Point(sent, kept, 1)));
    return figure.trials(trials).curve(new Curve("bytes sent", "bytes kept", points));
  }

  private String stated() {
    return "room for " + profile.statedBuffer() + " bytes";
  }
}
