package orrery.reports.diff;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import orrery.reports.record.Measurement;
import orrery.reports.summary.ReportWording;

/**
 * What one side's runs together say of a measurement.
 *
 * @param values each run's figure, sorted; none unless every run found one
 * @param samples every trial's figure, sorted; none unless every run kept them
 * @param low the least that the true value can be in any run; infinite if nothing bounds it
 * @param error the standard error of the figure; not a number if some run states no interval
 */
record PooledEstimate(
    String unit,
    int runs,
    List<Double> values,
    List<Double> samples,
    double low,
    double high,
    double error) {
  /** A 95% interval is this many standard errors wide. */
  private static final double INTERVAL_WIDTH = 3.92;

  static PooledEstimate of(List<Measurement> runs) {
    List<Double> values = new ArrayList<>();
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double variance = 0;
    for (Measurement run : runs) {
      Double value = run.value() != null && Double.isFinite(run.value()) ? run.value() : null;
      Measurement.Range range = value == null ? run.bound() : run.interval();
      if (range == null) {
        range = new Measurement.Range(value, value);
        variance = Double.NaN;
      }
      double from = Objects.requireNonNullElse(range.low(), Double.NEGATIVE_INFINITY);
      double to = Objects.requireNonNullElse(range.high(), Double.POSITIVE_INFINITY);
      low = Math.min(low, from);
      high = Math.max(high, to);
      variance += Math.pow((to - from) / INTERVAL_WIDTH, 2);
      Optional.ofNullable(value).ifPresent(values::add);
    }
    boolean found = values.size() == runs.size();
    boolean sampled = found && runs.stream().noneMatch(run -> run.samples().isEmpty());
    return new PooledEstimate(
        runs.get(0).unit(),
        runs.size(),
        found ? values.stream().sorted().toList() : List.of(),
        sampled
            ? runs.stream()
                .flatMap(run -> run.samples().stream())
                .filter(Double::isFinite)
                .sorted()
                .toList()
            : List.of(),
        low,
        high,
        Math.sqrt(variance) / runs.size());
  }

  static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  boolean isBound() {
    return values.isEmpty();
  }

  double value() {
    return SignificanceTests.mean(array(values));
  }

  @Override
  public String toString() {
    if (isBound()) {
      String range =
          ReportWording.range(
              new Measurement.Range(
                  Double.isFinite(low) ? low : null, Double.isFinite(high) ? high : null),
              unit);
      return range.isEmpty() ? "not found" : range;
    }
    Measurement.Range spread = new Measurement.Range(values.get(0), values.get(values.size() - 1));
    return ReportWording.figure(value(), unit)
        + (values.size() > 1
            ? " (" + values.size() + " runs: " + ReportWording.range(spread, unit) + ")"
            : "");
  }
}
