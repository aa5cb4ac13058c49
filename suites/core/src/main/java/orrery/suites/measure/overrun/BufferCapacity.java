package orrery.suites.measure.overrun;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement.Curve;
import orrery.reports.record.Measurement.Point;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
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

  private static final String WHICH = "see which bytes an overrun loses";
  private static final long LATE = 400 * TimedSerial.MILLI;
  private static final int OVERRUNS = 6;
  private static final int MOST_BEYOND = 24;
  private static final int LOADS = 3;
  private static final int CONTROL_BURSTS = 4;

  // Firmware may keep a command in its buffer until it is done, and a ring keeps one place free.
  private static final int ALLOWANCE = 2;

  private final TimedSerial cable;
  private final LoadTiming pace;
  private final Profile profile;
  private final MeasurementBuilder figure;
  private final BurstSearch search;
  private final SortedMap<Integer, Integer> keptBySent = new TreeMap<>();
  private final List<Double> recoveries = new ArrayList<>();
  private int overruns;
  private boolean inStep = true;

  private BufferCapacity(TimedSerial cable, LoadTiming pace) {
    this.cable = cable;
    this.pace = pace;
    profile = cable.bench.profile();
    figure = pace.delay.figure(CLAUSE, "bytes", CLAUSE);
    search = new BurstSearch(pace, profile.buffer());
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

  /** The bursts that confirm the edge are overruns too, so they also time the recovery. */
  private boolean findsLoss() {
    return search.findsLoss(
        length -> {
          boolean lost = overrun(length, 0) > 0;
          if (!lost) {
            recoveries.clear();
          }
          return lost;
        });
  }

  private void found() {
    int fits = search.longestClean() + LoadTiming.TAIL_BYTES;
    if (pace.slowness() < BurstSearch.KEEPS_UP && pace.wire > 0) {
      unseen("replies were lost though no backlog could be shown");
      return;
    }
    if (!answersOneAtATime()) {
      cable.judge(false, "ask with nothing waiting in the buffer", "every reply", "it loses some");
      return;
    }
    boolean keepsOldest = cable.holdsWithin(2, WHICH, this::keepsQueriesAheadOfAnOverrun);
    int more = OVERRUNS - recoveries.size();
    for (int i = 1; i <= more && inStep; i++) {
      overrun(search.longestClean(), MOST_BEYOND * i / more);
    }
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
      MeasurementBuilder recovery =
          pace.delay
              .figure("buffer.recovery", "ms", OVERRUN)
              .note("From the end of an overrun by " + pace.load.name() + " to the next answer.");
      cable.bench.add(pace.delay.timeOf(recovery, recoveries));
    }
  }

  private boolean keepsQueriesAheadOfAnOverrun() {
    int ahead = search.longestClean() * 3 / 4;
    return pace.survives(
        ahead, SafeBytes.filler(search.longestClean() - ahead + 3 * LoadTiming.TAIL_BYTES));
  }

  /**
   * Sends a burst with more queries than fit, and times the answer to a later one.
   *
   * @return how many of them were seen to go unanswered
   */
  private int overrun(int length, int beyond) {
    overruns++;
    int queries = LoadTiming.TAIL + beyond;
    int due = pace.replies(length) + queries;
    Bytes burst = pace.load.fill(length).plus(SafeBytes.PROBE.repeat(queries));
    pace.delay.stagger();
    long start = cable.write(burst);
    long end = start + (long) (burst.size() * pace.wire);
    // With half the backlog gone, the closing query finds a place and waits behind the rest.
    cable.clock.sleepUntil((end + start + pace.slowest().takesUp(length)) / 2);
    TimedSerial.Heard heard = cable.close(pace.load.size(), due - Math.max(2, beyond), due);
    if (cable.version.isEmpty()) {
      // Here no answer marks the end, and one that comes late would count in the next trial.
      cable.link.read(due, cable.after(LATE));
    }
    if (heard.closedAt().isEmpty()) {
      cable.record(
          "ask while an overrun drains", "no answer at first; the query may have found no room");
      inStep &= cable.close().closedAt().isPresent();
      return 0;
    }
    recoveries.add((heard.closedAt().getAsLong() - end) / 1e6);
    int missing = Math.max(0, Math.min(queries, due - heard.replies().size()));
    keptBySent.put(burst.size(), burst.size() - 2 * missing);
    return missing;
  }

  /** Long bursts of queries also lose a reply every time on a unit that drops one now and then. */
  private boolean answersOneAtATime() {
    int due = pace.load.replies();
    for (int i = 0; due > 0 && i < CONTROL_BURSTS * search.longestClean() / pace.load.size(); i++) {
      cable.link.write(pace.load.bytes());
      if (cable.link.read(due, cable.after(TimedSerial.AMPLE)).size() < due) {
        return false;
      }
    }
    return true;
  }

  private void notFound() {
    // A unit that drops its oldest bytes always answers the queries at the end of a burst.
    int groups = Math.max(1, search.longestClean() / (4 * pace.load.size()));
    Bytes mixed = pace.load.bytes().repeat(4).plus(SafeBytes.PROBE).repeat(groups);
    int due = groups * (4 * pace.load.replies() + 1);
    long start = cable.write(mixed);
    int heard = cable.link.read(due, start + pace.slowest().takesUp(mixed.size())).size();
    if (heard < due && heard + cable.close(0, 0, due).replies().size() < due - 1) {
      whichAreLost(false, "bytes before the newest");
      unseen("its size cannot be found when the newest bytes are kept");
      return;
    }
    int held =
        pace.load.replies() > 0 || !pace.backsUp()
            ? 0
            : pace.quickest().peak(search.longestClean());
    String why =
        pace.backsUp() && held > 0
            ? "no byte was lost in the longest burst that is tried"
            : "the unit keeps up with the wire at this speed, so the host cannot overrun it";
    if (held > 0) {
      cable.bench.add(plotted().note("Only a bound: " + why + ".").bound((double) held, null));
    }
    if (profile.has(Trait.STATED_BUFFER) && held >= profile.statedBuffer()) {
      cable.judge(true, STEP, stated(), "");
    } else if (profile.has(Trait.STATED_BUFFER)) {
      unseen(why);
    } else {
      cable.bench.add(
          Check.of(Sense.REPLY, Verdict.RECORDED, STEP, "", "no overrun could be provoked")
              .withHint(why));
    }
  }

  private void unseen(String why) {
    String expected = profile.has(Trait.STATED_BUFFER) ? stated() : "";
    cable.bench.add(Check.unobserved(Sense.REPLY, STEP, expected, why));
  }

  private void whichAreLost(boolean newest, String otherwise) {
    observe(newest, WHICH, "those that find the buffer full", otherwise);
  }

  private void observe(boolean holds, String step, String expected, String otherwise) {
    Observation.add(
        cable.bench, OVERRUN, Sense.REPLY, step, expected, holds ? expected : otherwise);
  }

  private MeasurementBuilder plotted() {
    List<Point> points = new ArrayList<>();
    search
        .clean()
        .forEach(
            length ->
                keptBySent.putIfAbsent(
                    length + LoadTiming.TAIL_BYTES, length + LoadTiming.TAIL_BYTES));
    keptBySent.forEach((sent, kept) -> points.add(new Point(sent, kept, 1)));
    if (search.strayLosses() > 0) {
      figure.note("A burst lost a reply and then, sent again, did not; the search went on.");
    }
    return figure
        .trials(search.trials() + overruns)
        .curve(new Curve("bytes sent", "bytes kept", points));
  }

  private String stated() {
    return "room for " + profile.statedBuffer() + " bytes";
  }
}
