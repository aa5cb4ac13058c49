package orrery.suites.measure.common;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/**
 * Finds the period of an adapter's timer. Behind one, the time from one answer to the next is a
 * whole number of periods, whatever pause the host made between them.
 */
final class TimerPeriod {
  private static final double SHORTEST = 900_000;
  private static final double FINER = 1.002;

  // In standard deviations of the score of replies that no timer held.
  private static final double SURE = 4.5;

  // Every divisor of the period fits too, though a little less well.
  private static final double NEARLY = 0.8;

  /** A query that was sent so long after the last answer, and its round trip, in nanoseconds. */
  record Query(long pause, long trip) {
    long cycle() {
      return pause + trip;
    }
  }

  private TimerPeriod() {}

  static OptionalLong of(List<Query> queries) {
    // Not the longest, which a stalled host may have made as long as it liked.
    long[] cycles = queries.stream().mapToLong(Query::cycle).sorted().toArray();
    double longest = 1.1 * cycles[cycles.length / 2];
    double least = SURE / Math.sqrt(2.0 * queries.size());
    double best = 0;
    double peak = 0;
    double found = 0;
    for (double period = SHORTEST; period < longest; period *= FINER) {
      double score = score(queries, period);
      best = Math.max(best, score);
      if (score < Math.max(least, NEARLY * best)) {
        peak = 0;
      } else if (score > peak) {
        peak = score;
        found = period;
      }
    }
    return found == 0 ? OptionalLong.empty() : OptionalLong.of(refined(cycles, found));
  }

  /** From 1 if every cycle is a multiple, less as much as the pauses alone would explain. */
  private static double score(List<Query> queries, double period) {
    double fit = 0;
    double across = 0;
    double up = 0;
    for (Query query : queries) {
      fit += Math.cos(2 * Math.PI * query.cycle() / period);
      across += Math.cos(2 * Math.PI * query.pause() / period);
      up += Math.sin(2 * Math.PI * query.pause() / period);
    }
    return (fit - Math.hypot(across, up)) / queries.size();
  }

  private static long refined(long[] cycles, double rough) {
    double[] each =
        Arrays.stream(cycles)
            .mapToDouble(cycle -> (double) cycle / Math.max(1, Math.round(cycle / rough)))
            .sorted()
            .toArray();
    return Math.round(each[each.length / 2]);
  }
}
