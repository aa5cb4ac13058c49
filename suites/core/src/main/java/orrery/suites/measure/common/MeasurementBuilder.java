package orrery.suites.measure.common;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import orrery.reports.record.Measurement;
import orrery.reports.record.Measurement.Curve;
import orrery.reports.record.Measurement.Range;

/** Builds a measurement: declared first, then ended by what was found. */
public final class MeasurementBuilder {
  // By how many of its own steps an even spread of errors may be lopsided.
  private static final double UNEVEN_STEPS = 4;

  // Over so many milliseconds, the host's and the unit's own jitter make that spread a random one.
  private static final double BLUR = 1;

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
    int outside = outside(count);
    // The extremes of fewer than six samples hold the median less often than that.
    Range interval = count < 6 ? null : range(sorted.get(outside), sorted.get(count - 1 - outside));
    trials = count;
    return build(
        middle(sorted), null, interval, samples.stream().map(MeasurementBuilder::round).toList());
  }

  /**
   * The median of times in milliseconds, to which errors were added that lie evenly about zero.
   * Such samples do not describe the unit, so they are not kept.
   *
   * @param span how far apart the least and the greatest error are
   * @param below by how much more the true time may be shorter
   */
  Measurement median(List<Double> samples, double span, double below) {
    List<Double> sorted = samples.stream().sorted().toList();
    int count = sorted.size();
    List<Double> levelled =
        IntStream.range(0, count)
            .mapToObj(i -> sorted.get(i) - span * ((i + 0.5) / count - 0.5))
            .sorted()
            .toList();

    double uneven =
        Math.min(span / 2, span * UNEVEN_STEPS / count + Math.min(span, BLUR) / Math.sqrt(count));
    double value = Math.max(0, middle(sorted));
    // The host's own delays only add, so the true time can be as short as the quickest trial's.
    double low = Math.min(value, levelled.get(span > 0 ? 0 : outside(count))) - uneven - below;
    double high = Math.max(value, levelled.get(count - 1 - outside(count))) + uneven;
    return trials(count).value(value, Math.max(0, low), high);
  }

  /** How many samples lie below the median's interval, and how many above. */
  private static int outside(int count) {
    return Math.max(0, (int) ((count - 1.96 * Math.sqrt(count)) / 2) - 1);
  }

  private static double middle(List<Double> sorted) {
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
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
