package orrery.reports.record;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A figure found from outside. A limit is judged by a {@link Check} beside it.
 *
 * @param name such as {@code buffer.capacity}; with {@code variant}, unique for a unit in a run
 * @param variant what sets it apart from others of its name, such as {@code 9600 baud}, or empty
 * @param value null if only a bound was found
 * @param unit {@code us}, {@code ms}, {@code bytes} or {@code bytes/s}
 * @param bound where the true value lies when {@code value} is null
 * @param interval where the true value lies, with 95% confidence
 * @param limit what the manual allows
 * @param note the method, and why there is only a bound
 * @param samples each trial's figure, where {@code value} is their median; otherwise none
 */
public record Measurement(
    String name,
    String variant,
    @Nullable Double value,
    String unit,
    @Nullable Range bound,
    @Nullable Range interval,
    @Nullable Range limit,
    String clause,
    int trials,
    String note,
    List<Double> samples,
    @Nullable Curve curve) {

  /** Whether it says something of its own about the unit: not of the host, nor a margin. */
  public boolean describesUnit() {
    return !name.contains(".host-") && !name.endsWith("-margin");
  }

  /** A range with either end perhaps missing. */
  public record Range(@Nullable Double low, @Nullable Double high) {}

  /** The trials as a plot, such as failure rate against gap. Titles include their units. */
  public record Curve(String across, String up, List<Point> points) {}

  /** One point of a curve, and how many trials stand behind it. */
  public record Point(double x, double y, int trials) {}
}
