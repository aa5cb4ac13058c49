package orrery.reports.diff;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** The tests behind timing differences. Every probability is two-sided. */
final class SignificanceTests {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private SignificanceTests() {}

  /** A quantile of sorted values, interpolated. */
  static double quantile(double[] sorted, double share) {
    double place = share * (sorted.length - 1);
    int below = (int) place;
    return sorted[below]
        + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }

  /** The chance of a gap of this many standard errors or more. */
  static double normal(double errors) {
    return 2 * NORMAL.survivalProbability(Math.abs(errors));
  }

  /** The Mann-Whitney test on sorted samples, by its normal approximation with ties allowed for. */
  static double rankTest(double[] one, double[] other) {
    double wins = 0;
    double ties = 0;
    int i = 0;
    int j = 0;
    while (i < one.length || j < other.length) {
      double value = j == other.length || (i < one.length && one[i] < other[j]) ? one[i] : other[j];
      int ours = run(one, i, value);
      int theirs = run(other, j, value);
      wins += ours * (j + theirs / 2.0);
      ties += Math.pow(ours + theirs, 3) - (ours + theirs);
      i += ours;
      j += theirs;
    }
    double pairs = (double) one.length * other.length;
    double all = one.length + other.length;
    double variance = pairs / 12 * (all + 1 - ties / (all * (all - 1)));
    return variance < 1e-9
        ? 1
        : normal(Math.max(0, Math.abs(wins - pairs / 2) - 0.5) / Math.sqrt(variance));
  }

  /** Welch's test, for two or more values a side. */
  static double welchTest(double[] one, double[] other) {
    double a = varianceOfMean(one);
    double b = varianceOfMean(other);
    double gap = Math.abs(mean(one) - mean(other));
    if (a + b == 0) {
      return gap == 0 ? 1 : 0;
    }
    double freedom = (a + b) * (a + b) / (a * a / (one.length - 1) + b * b / (other.length - 1));
    return 2 * TDistribution.of(freedom).survivalProbability(gap / Math.sqrt(a + b));
  }

  /** Holm's correction: each probability, raised to allow for how many were looked at. */
  static double[] holm(double[] chances) {
    double[] corrected = new double[chances.length];
    int left = chances.length;
    double highest = 0;
    for (int i :
        IntStream.range(0, left)
            .boxed()
            .sorted(Comparator.comparingDouble(n -> chances[n]))
            .toList()) {
      highest = Math.max(highest, Math.min(1, chances[i] * left--));
      corrected[i] = highest;
    }
    return corrected;
  }

  static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double varianceOfMean(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
        / (values.length - 1)
        / values.length;
  }

  private static int run(double[] sorted, int from, double value) {
    int to = from;
    while (to < sorted.length && sorted[to] == value) {
      to++;
    }
    return to - from;
  }
}
