package orrery.reports.diff;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.inference.DataDispersion;
import org.apache.commons.statistics.inference.MannWhitneyUTest;
import org.apache.commons.statistics.inference.PValueMethod;
import org.apache.commons.statistics.inference.TTest;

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

  /** The Mann-Whitney test, by its normal approximation with ties allowed for. */
  static double rankTest(double[] one, double[] other) {
    return areAllOneValue(one, other)
        ? 1
        : MannWhitneyUTest.withDefaults()
            .with(PValueMethod.ASYMPTOTIC)
            .test(one, other)
            .getPValue();
  }

  /** Welch's test, for two or more values a side. */
  static double welchTest(double[] one, double[] other) {
    // With no scatter the statistic is undefined, and any gap is certain.
    if (areAllOneValue(one) && areAllOneValue(other)) {
      return one[0] == other[0] ? 1 : 0;
    }
    return TTest.withDefaults().with(DataDispersion.HETEROSCEDASTIC).test(one, other).getPValue();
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

  private static boolean areAllOneValue(double[]... samples) {
    return Arrays.stream(samples).flatMapToDouble(Arrays::stream).distinct().count() == 1;
  }
}
