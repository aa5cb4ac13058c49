package orrery.suites.measure.i2c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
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
  private static final long HOST_RESOLVES = 4_000;
  private static final int SWEEP = 64;

  /**
   * What one trial came to.
   *
   * @param gap the shortest gap in it, which on the wire was at least this long
   * @param atMost how long that gap may have been on the wire
   */
  public record Outcome(long gap, long atMost, boolean lost) {}

  private final LongFunction<Outcome> trial;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<Long> asked = new ArrayList<>();
  private final long[] overshoots = new long[AT_THE_LIMIT];
  private long finest = HOST_RESOLVES;
  private long blur;

  /** Runs the search. A trial is given the gap to ask the host for. */
  public GapSearch(LongFunction<Outcome> trial, long limit) {
    this.trial = trial;
    for (int i = 0; i < AT_THE_LIMIT; i++) {
      ask(limit);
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

  /** How long the shortest of those may have been on the wire. */
  OptionalLong provenSafe() {
    long lossy = longestLossy().orElse(-1);
    return outcomes.stream()
        .filter(each -> !each.lost() && each.gap() > lossy)
        .mapToLong(Outcome::atMost)
        .min();
  }

  /**
   * How far below the longest lossy gap the unit still worked sometimes; zero if its edge is sharp.
   */
  long softness() {
    long overlap = longestLossy().orElse(0) - clean().min().orElse(Long.MAX_VALUE);
    return overlap > blur ? overlap : 0;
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
    ask(gap <= 0 ? 0 : Math.max(1_000, gap - overshoot));
  }

  private void ask(long gap) {
    asked.add(gap);
    outcomes.add(trial.apply(gap));
  }

  /** Counts the latest trials under the gaps that an analyser saw, each within a sample. */
  void recount(List<Long> gaps, long sampleNanos) {
    int first = outcomes.size() - gaps.size();
    for (int i = 0; i < gaps.size(); i++) {
      outcomes.set(
          first + i, new Outcome(gaps.get(i), gaps.get(i), outcomes.get(first + i).lost()));
    }
    finest = 2 * sampleNanos;
    blur = sampleNanos;
  }

  /** Whether an edge has been found, and more trials would pin it down better. */
  boolean isRough() {
    return longestLossy().isPresent() && shortestSafe().isPresent() && !isDone();
  }

  /** Spreads trials over the edge. None depends on another, so they can be recounted afterwards. */
  void sweep() {
    long edge = longestLossy().orElseThrow();
    long width = Math.max(shortestSafe().orElseThrow() - edge, resolution(edge));
    long[] added =
        IntStream.range(0, outcomes.size())
            .mapToLong(i -> outcomes.get(i).gap() - asked.get(i))
            .sorted()
            .toArray();
    for (int i = 0; i < SWEEP; i++) {
      ask(Math.max(0, edge + width * i / SWEEP - added[added.length / 2]));
    }
  }

  /** By how much any gap may be wrong either way: an analyser's sample, or nothing. */
  long blur() {
    return blur;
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
  long resolution(long gap) {
    return Math.max(finest, gap / 60);
  }
}
