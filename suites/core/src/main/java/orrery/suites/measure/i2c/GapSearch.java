package orrery.suites.measure.i2c;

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
public final class GapSearch {
  private static final int AT_THE_LIMIT = 16;

  // How many trials just above the edge must be clean.
  private static final int PROOF = 16;

  private static final int BELOW_THE_EDGE = 8;
  private static final int MOST_TRIALS = 300;
  private static final long LONGEST = 40_000_000;
  private static final long BIN = 5_000;

  /**
   * What one trial came to.
   *
   * @param gap the shortest gap that the host achieved in it
   */
  public record Outcome(long gap, boolean lost) {}

  private final LongFunction<Outcome> trial;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final long[] overshoots = new long[AT_THE_LIMIT];

  /** Runs the search. A trial is given the gap to ask the host for. */
  public GapSearch(LongFunction<Outcome> trial, long limit) {
    this.trial = trial;
    for (int i = 0; i < AT_THE_LIMIT; i++) {
      outcomes.add(trial.apply(limit));
      overshoots[i] = outcomes.get(i).gap() - limit;
    }
    Arrays.sort(overshoots);
    narrow();
    if (longestLossy().isPresent() && shortestSafe().isPresent()) {
      // A sharp edge loses something in every trial just below it. A soft one needs more proof.
      long edge = longestLossy().getAsLong();
      for (int i = 0; i < BELOW_THE_EDGE; i++) {
        aimAt(edge - resolution(edge) / 2);
      }
      narrow();
    }
  }

  private void narrow() {
    while (outcomes.size() < MOST_TRIALS && longestLossy().orElse(0) < LONGEST && !isDone()) {
      aimAt(target());
    }
  }

  public OptionalLong longestLossy() {
    return outcomes.stream().filter(Outcome::lost).mapToLong(Outcome::gap).max();
  }

  /** The shortest clean gap above all that lost something. */
  public OptionalLong shortestSafe() {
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

  /** Asks for less by one of the host's smaller overshoots, which lie closest together. */
  private void aimAt(long gap) {
    long overshoot = overshoots[outcomes.size() % (AT_THE_LIMIT / 2)];
    outcomes.add(trial.apply(gap <= 0 ? 0 : Math.max(1_000, gap - overshoot)));
  }

  private boolean isDone() {
    if (longestLossy().isEmpty()) {
      return outcomes.size() >= AT_THE_LIMIT + PROOF;
    }
    long edge = longestLossy().getAsLong();
    long justAbove =
        clean().filter(gap -> gap > edge && gap <= edge + 2 * resolution(edge)).count();
    return isNarrow() && justAbove >= (softness() > 0 ? 2 * PROOF : PROOF);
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
      return 2 * lossy + overshoots[AT_THE_LIMIT / 2] + BIN;
    }
    return isNarrow()
        ? lossy + resolution(lossy) * 3 / 4
        : (lossy + shortestSafe().getAsLong()) / 2;
  }

  /** Differences below this, near a gap, are not resolved. */
  static long resolution(long gap) {
    return Math.max(4_000, gap / 60);
  }
}
