package orrery.suites.line.history;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How well a run of values sits within its limits. What cannot be worked out is NaN.
 *
 * @param within the short-term spread: the mean moving range over d2, as on an individuals chart
 * @param overall the sample standard deviation
 */
record ProcessCapability(
    int count, double mean, double within, double overall, double low, double high) {
  // d2 for ranges of two (NIST/SEMATECH e-Handbook of Statistical Methods, §6.3.2.2).
  private static final double D2 = 1.128;

  /** Of values in the order in which they were measured. A missing limit is NaN. */
  static ProcessCapability of(double[] values, double low, double high) {
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    double ranges =
        IntStream.range(1, values.length)
            .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
            .sum();
    double steps = values.length - 1.0;
    return new ProcessCapability(
        values.length,
        mean,
        ranges / steps / D2,
        ranges == 0 ? ranges / steps : Math.sqrt(squares / steps),
        low,
        high);
  }

  double cpk() {
    return index(within);
  }

  double ppk() {
    return index(overall);
  }

  double lowerControl() {
    return mean - 3 * within;
  }

  double upperControl() {
    return mean + 3 * within;
  }

  private double index(double spread) {
    double room =
        DoubleStream.of(high - mean, mean - low).filter(Double::isFinite).min().orElse(Double.NaN);
    return spread > 0 ? room / (3 * spread) : Double.NaN;
  }
}
