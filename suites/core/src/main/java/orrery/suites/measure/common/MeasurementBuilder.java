package orrery.suites.measure.common;

import java.util.List;
import org.jspecify.annotations.Nullable;
import orrery.reports.record.Measurement;
import orrery.reports.record.Measurement.Curve;
import orrery.reports.record.Measurement.Range;

/** Builds a measurement: declared first, then ended by what was found. */
public final class MeasurementBuilder {
  private final String name;
  private final String unit;
  private final String clause;
  private String variant = "";
  private String note = "";
  private int trials = 1;
  private @Nullable Range limit;
  private @Nullable Curve curve;

  public MeasurementBuilder(String name, String unit, String clause) {
    this.name = name;
    this.unit = unit;
    this.clause = clause;
  }

  public MeasurementBuilder variant(String text) {
    variant = text;
    return this;
  }

  public MeasurementBuilder note(String sentences) {
    note = (note + " " + sentences).strip();
    return this;
  }

  public MeasurementBuilder trials(int count) {
    trials = count;
    return this;
  }

  public MeasurementBuilder limit(@Nullable Double low, @Nullable Double high) {
    limit = new Range(low, high);
    return this;
  }

  public MeasurementBuilder curve(Curve points) {
    curve = points;
    return this;
  }

  public Measurement value(double value, double low, double high) {
    return build(value, null, range(low, high), List.of());
  }

  public Measurement bound(@Nullable Double low, @Nullable Double high) {
    return build(null, range(low, high), null, List.of());
  }

  /** The median, with the order statistics that hold the true one 95 times in 100 or more. */
  public Measurement median(List<Double> samples) {
    List<Double> sorted = samples.stream().sorted().toList();
    int count = sorted.size();
    int outside = Math.max(0, (int) ((count - 1.96 * Math.sqrt(count)) / 2) - 1);
    // The extremes of fewer than six samples hold the median less often than that.
    Range interval = count < 6 ? null : range(sorted.get(outside), sorted.get(count - 1 - outside));
    double median = (sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2;
    trials = count;
    return build(median, null, interval, samples.stream().map(MeasurementBuilder::round).toList());
  }

  private Measurement build(
      @Nullable Double value, @Nullable Range bound, @Nullable Range interval, List<Double> all) {
    Double rounded = value == null ? null : round(value);
    return new Measurement(
        name, variant, rounded, unit, bound, interval, limit, clause, trials, note, all, curve);
  }

  private static Range range(@Nullable Double low, @Nullable Double high) {
    return new Range(low == null ? null : round(low), high == null ? null : round(high));
  }

  private static double round(double value) {
    return Math.round(value * 1000) / 1000.0;
  }
}
