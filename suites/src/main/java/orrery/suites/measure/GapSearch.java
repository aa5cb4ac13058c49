package orrery.suites.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import orrery.reports.record.Measurement.Curve;
import orrery.reports.record.Measurement.Point;

/**
 * Brackets the least gap at which a unit loses nothing. It lies above the longest gap that lost
 * something, and no higher than the next that did not. Times are in nanoseconds.
 */
final class GapSearch {
  private static final int AT_THE_LIMIT = 16;
  private static final int CLEAN_IN_A_ROW = 20;
  private static final int BELOW_THE_EDGE = 8;
  private static final int MOST_TRIALS = 300;
  private static final long LONGEST = 40_000_000;
  private static final long BIN = 5_000;

  /**
   * What one trial came to.
   *
   * @param gap the shortest gap that the host achieved in it
   */
  record Outcome(long gap, boolean lost) {}

  private final LongFunction<Outcome> trial;
  private final List<Outcome> outcomes = new ArrayList<>();
  private int cleanInARow;
  private long overshoot;

  /** Runs the search. A trial is given the gap to ask the host for. */
  GapSearch(LongFunction<Outcome> trial, long limit) {
    this.trial = trial;
    long[] overshoots = new long[AT_THE_LIMIT];
    for (int i = 0; i < AT_THE_LIMIT; i++) {
      overshoots[i] = ask(limit) - limit;
    }
    Arrays.sort(overshoots);
    overshoot = overshoots[AT_THE_LIMIT / 2];
    cleanInARow = 0;
    narrow();
    if (longestLossy().isPresent() && shortestSafe().isPresent()) {
      // A sharp edge loses something in every trial just below it. A soft one needs more proof.
      long below = longestLossy().getAsLong();
      for (int i = 0; i < BELOW_THE_EDGE; i++) {
        ask(Math.max(0, below - resolution(below) / 2 - overshoot));
      }
      cleanInARow = softness() > 0 ? -CLEAN_IN_A_ROW : cleanInARow;
      narrow();
    }
  }

  private void narrow() {
    while (outcomes.size() < MOST_TRIALS && longestLossy().orElse(0) < LONGEST && !isDone()) {
      ask(Math.max(0, target() - overshoot));
    }
  }

  OptionalLong longestLossy() {
    return outcomes.stream().filter(Outcome::lost).mapToLong(Outcome::gap).max();
  }

  /** The shortest clean gap above all that lost something. */
  OptionalLong shortestSafe() {
    long lossy = longestLossy().orElse(-1);
    return clean().filter(gap -> gap > lossy).min();
  }

  /**
   * How far below the longest lossy gap the unit still worked sometimes; zero if its edge is sharp.
   */
  long softness() {
    return Math.max(0, longestLossy().orElse(0) - clean().min().orElse(Long.MAX_VALUE));
  }

  int trials() {
    return outcomes.size();
  }

  Curve curve() {
    SortedMap<Long, List<Outcome>> bins = new TreeMap<>();
    outcomes.forEach(
        each -> bins.computeIfAbsent(each.gap() / BIN, bin -> new ArrayList<>()).add(each));
    List<Point> points = new ArrayList<>();
    for (List<Outcome> bin : bins.values()) {
      double gap = bin.stream().mapToLong(Outcome::gap).average().orElseThrow();
      double lost = bin.stream().filter(Outcome::lost).count();
      points.add(
          new Point(
              Math.round(gap / 100) / 10.0,
              Math.round(1000 * lost / bin.size()) / 10.0,
              bin.size()));
    }
    return new Curve("gap achieved (us)", "trials that lost a byte (%)", points);
  }

  private LongStream clean() {
    return outcomes.stream().filter(each -> !each.lost()).mapToLong(Outcome::gap);
  }

  private long ask(long gap) {
    Outcome outcome = trial.apply(gap);
    // A loss below the known ones is no news; one above them moves the edge.
    if (outcome.lost() && outcome.gap() > longestLossy().orElse(-1)) {
      cleanInARow = softness() > 0 ? -CLEAN_IN_A_ROW : 0;
    } else if (!outcome.lost()) {
      cleanInARow++;
    }
    outcomes.add(outcome);
    return outcome.gap();
  }

  private boolean isDone() {
    return cleanInARow >= CLEAN_IN_A_ROW && (longestLossy().isEmpty() || isNarrow());
  }

  private boolean isNarrow() {
    long lossy = longestLossy().orElse(0);
    return shortestSafe().orElse(Long.MAX_VALUE) - lossy <= resolution(lossy);
  }

  private long target() {
    if (longestLossy().isEmpty()) {
      return 0;
    }
    long lossy = longestLossy().getAsLong();
    if (shortestSafe().isEmpty()) {
      return 2 * lossy + overshoot + BIN;
    }
    return isNarrow() ? lossy + resolution(lossy) : (lossy + shortestSafe().getAsLong()) / 2;
  }

  private static long resolution(long gap) {
    return Math.max(4_000, gap / 60);
  }
}
