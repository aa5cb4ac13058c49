package orrery.suites.measure.overrun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.TimedSerial;

/** Times each load on a unit, to find which of them back its buffer up. */
final class LoadSurvey {
  private static final int TRIPS = 7;
  private static final int SHORT_BURST = 20;
  private static final List<Integer> LONGER_BURSTS = List.of(40, 40, 96, 96);
  private static final int FILLER_TRIALS = 6;
  private static final int LONGER_THAN_ANY = 1000;

  // Slower loads than this add no accuracy, and take longer to drain.
  private static final double SLOW_ENOUGH = 3;

  /**
   * The line with nothing waiting. Times are in nanoseconds.
   *
   * @param trip the quickest round trip of a query
   * @param spread how much slower others were
   * @param wire one byte's time; zero on a port that hands a whole write over at once
   */
  record Idle(long trip, long spread, double wire) {}

  private final List<LoadTiming> paces = new ArrayList<>();

  private LoadSurvey() {}

  /** Surveys a unit, or fails the case if it does not answer plain queries. */
  static Optional<LoadSurvey> of(TimedSerial cable) {
    Optional<Idle> idle = idle(cable);
    if (idle.isEmpty()) {
      cable.judge(false, "ask an idle unit for its type", "an answer", "a lost or wrong answer");
      cable.close();
      return Optional.empty();
    }
    LoadSurvey survey = new LoadSurvey();
    for (Load load : Load.candidates(cable.bench.profile())) {
      LoadTiming pace = new LoadTiming(cable, idle.get(), load);
      if (pace.survives(shortBurst(load)) || pace.survives(load.size())) {
        survey.paces.add(pace);
      }
    }
    return Optional.of(survey);
  }

  Optional<LoadTiming> text() {
    return paces.stream()
        .filter(pace -> pace.load.equals(Load.TEXT))
        .findFirst()
        .map(LoadSurvey::firm);
  }

  /** The slowest load for its length, of those that pass a test. */
  Optional<LoadTiming> slowest(Predicate<Load> test) {
    return best(test, pace -> -pace.slowness());
  }

  /** Of the loads that back the buffer up well, the shortest and quickest; or else the slowest. */
  Optional<LoadTiming> handiest(Predicate<Load> test) {
    return best(
        test,
        pace ->
            pace.slowness() < SLOW_ENOUGH
                ? LONGER_THAN_ANY + 1 / pace.slowness()
                : pace.load.size() - 1 / pace.slowness());
  }

  /** One late reply can make a load look slow, so a leader is timed again before it is believed. */
  private Optional<LoadTiming> best(Predicate<Load> test, ToDoubleFunction<LoadTiming> rank) {
    Set<LoadTiming> firm = new HashSet<>();
    while (true) {
      Optional<LoadTiming> leader =
          paces.stream().filter(pace -> test.test(pace.load)).min(Comparator.comparingDouble(rank));
      if (leader.isEmpty() || !firm.add(leader.get())) {
        return leader;
      }
      firm(leader.get());
    }
  }

  /** Delay only makes a load look slower, so the bursts grow for as long as it looks a bit slow. */
  private static LoadTiming firm(LoadTiming pace) {
    for (int length : LONGER_BURSTS) {
      if (!pace.mayBackUp() || (length > LONGER_BURSTS.get(0) && pace.slowness() >= SLOW_ENOUGH)) {
        break;
      }
      int size = pace.load.size();
      if (!pace.survives(length / size * size)) {
        pace.survives(shortBurst(pace.load));
        break;
      }
    }
    return pace;
  }

  private static int shortBurst(Load load) {
    return Math.max(2, SHORT_BURST / load.size()) * load.size();
  }

  private static Optional<Idle> idle(TimedSerial cable) {
    long[] trips = new long[TRIPS];
    for (int i = 0; i < TRIPS; i++) {
      cable.pause(TimedSerial.MILLI);
      OptionalLong trip = cable.roundTrip();
      if (trip.isEmpty()) {
        return Optional.empty();
      }
      trips[i] = trip.getAsLong();
    }
    Arrays.sort(trips);
    long spread = trips[TRIPS - 2] - trips[0];
    long quickest = trips[0];
    long[] behindFiller = new long[FILLER_TRIALS];
    for (int i = 0; i < FILLER_TRIALS; i++) {
      long start = cable.write(SafeBytes.filler(SHORT_BURST).plus(SafeBytes.PROBE));
      behindFiller[i] =
          cable
              .next(TimedSerial.AMPLE)
              .map(reply -> reply.nanos() - start)
              .orElse(TimedSerial.AMPLE);
      quickest = Math.min(quickest, cable.roundTrip().orElse(quickest));
    }
    Arrays.sort(behindFiller);
    // On a wire, filler must hold the answer up. A spell of late round trips can hide that once,
    // so unless an answer is sooner than any wire allows, nearly every trial has to show none.
    long delay = cable.wire(SHORT_BURST) / 2;
    boolean wired =
        quickest >= cable.wire(SafeBytes.PROBE.size())
            && behindFiller[0] > delay
            && behindFiller[FILLER_TRIALS - 2] > quickest + delay;
    return Optional.of(new Idle(quickest, spread, wired ? cable.wire(1000) / 1000.0 : 0));
  }
}
