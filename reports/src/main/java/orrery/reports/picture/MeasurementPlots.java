package orrery.reports.picture;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.picture.Plot.Mark;
import orrery.reports.picture.Plot.Shape;
import orrery.reports.record.Measurement;
import orrery.reports.summary.ReportWording;

/** Chooses the plots for some measurements, with every unit on the same axes. */
public final class MeasurementPlots {
  private static final Pattern SPEED = Pattern.compile("(\\d[\\d,]{0,8}) baud");
  private static final int MOST_STEPS = 100;

  private MeasurementPlots() {}

  /** Plots of each unit's measurements, by the unit's name; the first unit's decide which. */
  public static List<ScreenPane> of(Map<String, List<Measurement>> units) {
    Map<String, List<Measurement>> byName =
        units.values().iterator().next().stream()
            .filter(each -> each.describesUnit() || each.samples().stream().distinct().count() > 1)
            .collect(
                Collectors.groupingBy(Measurement::name, LinkedHashMap::new, Collectors.toList()));
    List<ScreenPane> plots = new ArrayList<>();
    byName.forEach(
        (name, variants) -> {
          boolean bySpeed =
              variants.stream()
                      .mapToInt(MeasurementPlots::speed)
                      .filter(baud -> baud > 0)
                      .distinct()
                      .count()
                  > 1;
          if (bySpeed) {
            boolean bounds = variants.stream().anyMatch(each -> each.value() == null);
            String caption =
                name + (bounds ? " (a triangle points from a bound to the truth)" : "");
            plots.add(ScreenPane.drawn(caption, bySpeed(variants.get(0), units).svg(name)));
          }
          Set<String> drawn = new HashSet<>();
          for (Measurement each : variants) {
            if ((!bySpeed || speed(each) == 0) && drawn.add(each.variant())) {
              String title = ReportWording.title(each);
              plots.add(ScreenPane.drawn(title, trials(each, units).svg(title)));
            }
          }
        });
    plots.removeIf(plot -> plot.svg().isEmpty());
    return plots;
  }

  private static Plot bySpeed(Measurement first, Map<String, List<Measurement>> units) {
    Plot plot = new Plot("speed (baud)", titled(first));
    plot.allowLogarithmic();
    units.forEach(
        (unit, all) ->
            plot.add(
                unit,
                all.stream()
                    .filter(each -> each.name().equals(first.name()) && speed(each) > 0)
                    .map(MeasurementPlots::atItsSpeed)));
    plot.limit(first.limit(), false);
    return plot;
  }

  private static Mark atItsSpeed(Measurement found) {
    Measurement.Range range = found.value() == null ? found.bound() : found.interval();
    double low = range == null || range.low() == null ? Double.NaN : range.low();
    double high = range == null || range.high() == null ? Double.NaN : range.high();
    if (found.value() != null) {
      return Double.isNaN(low + high)
          ? new Mark(speed(found), found.value(), Shape.DOT)
          : new Mark(speed(found), found.value(), low, high, Shape.DOT);
    }
    return Double.isNaN(high)
        ? new Mark(speed(found), low, Shape.AT_LEAST)
        : new Mark(speed(found), high, Shape.AT_MOST);
  }

  private static Plot trials(Measurement first, Map<String, List<Measurement>> units) {
    Measurement.Curve curve = first.curve();
    Plot plot =
        curve == null
            ? new Plot(titled(first), "trials at or below (%)")
            : new Plot(curve.across().replace("(us)", "(µs)"), curve.up());
    // Bytes kept against bytes sent is a straight line up to the knee, but only on even axes.
    if (!(curve == null ? titled(first) : curve.across()).contains("bytes")) {
      plot.allowLogarithmic();
    }
    units.forEach(
        (unit, all) -> {
          Stream<Measurement> same =
              all.stream()
                  .filter(each -> ReportWording.title(each).equals(ReportWording.title(first)));
          plot.add(
              unit, curve == null ? distribution(same) : same.flatMap(MeasurementPlots::points));
        });
    plot.limit(first.limit(), curve == null || !curve.up().startsWith(first.unit()));
    return plot;
  }

  private static Stream<Mark> points(Measurement found) {
    return Stream.ofNullable(found.curve())
        .flatMap(curve -> curve.points().stream())
        .map(point -> new Mark(point.x(), point.y(), Shape.DOT));
  }

  /** The cumulative distribution, which unlike a histogram needs no bins to suit both units. */
  private static Stream<Mark> distribution(Stream<Measurement> found) {
    List<Double> sorted = found.flatMap(each -> each.samples().stream()).sorted().toList();
    int steps = Math.min(sorted.size(), MOST_STEPS);
    List<Mark> marks = new ArrayList<>();
    for (int step = 1; step <= steps; step++) {
      double value = sorted.get((int) ((long) step * sorted.size() / steps) - 1);
      marks.add(new Mark(value, 100.0 * (step - 1) / steps, Shape.NONE));
      marks.add(new Mark(value, 100.0 * step / steps, Shape.NONE));
    }
    return marks.stream();
  }

  private static String titled(Measurement found) {
    return found.name() + " (" + ReportWording.unit(found.unit()) + ")";
  }

  private static int speed(Measurement found) {
    Matcher speed = SPEED.matcher(found.variant());
    return speed.matches() ? Integer.parseInt(speed.group(1).replace(",", "")) : 0;
  }
}
