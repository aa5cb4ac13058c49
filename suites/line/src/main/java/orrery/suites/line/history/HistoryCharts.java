package orrery.suites.line.history;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orrery.reports.picture.Plot;

/** The history's charts, as SVG. */
final class HistoryCharts {
  /** How many of the latest values the control chart shows. */
  static final int LATEST = 200;

  private static final int BINS = 24;
  private static final DateTimeFormatter MONTH_AND_DAY =
      DateTimeFormatter.ofPattern("MM-dd", Locale.ROOT);

  private HistoryCharts() {}

  /** A limit is drawn only if it is near enough to leave the bars readable. */
  static String histogram(MeasurementSeries series, ProcessCapability of) {
    DoubleSummaryStatistics range = series.all().stream().summaryStatistics();
    double low = range.getMin();
    double span = range.getMax() > low ? range.getMax() - low : Math.max(Math.abs(low) / 10, 1e-3);
    int[] counts = new int[BINS];
    series.all().stream()
        .forEach(value -> counts[Math.min(BINS - 1, (int) ((value - low) / span * BINS))]++);
    Plot plot = new Plot(series.name().unit(), "attempts");
    for (int i = 0; i < BINS; i++) {
      plot.add(new Plot.Bar(low + span * i / BINS, low + span * (i + 1) / BINS, counts[i]));
    }
    DoubleStream.of(of.low(), of.high())
        .filter(limit -> Math.abs(limit - of.mean()) < 2 * span)
        .forEach(
            limit ->
                plot.add(new Plot.Rule("limit " + NumberText.brief(limit), limit, true), true));
    return plot.svg("Histogram");
  }

  /** An individuals chart. */
  static String control(MeasurementSeries series, ProcessCapability of) {
    int skipped = Math.max(0, of.count() - LATEST);
    double[] latest = series.all().stream().skip(skipped).toArray();
    Plot plot = new Plot("attempt", series.name().unit());
    plot.omitZero();
    plot.labelTicks(n -> n == Math.rint(n) ? String.valueOf((long) n) : "");
    plot.add(
        "",
        IntStream.range(0, latest.length)
            .mapToObj(i -> new Plot.Mark(skipped + i + 1.0, latest[i], shape(latest[i], of))));
    plot.add(new Plot.Rule("mean", of.mean(), false), false);
    if (of.within() > 0) {
      plot.add(new Plot.Rule("UCL", of.upperControl(), true), false);
      plot.add(new Plot.Rule("LCL", of.lowerControl(), true), false);
    }
    return plot.svg("Control chart");
  }

  private static Plot.Shape shape(double value, ProcessCapability of) {
    boolean isOut = of.within() > 0 && Math.abs(value - of.mean()) > 3 * of.within();
    return isOut ? Plot.Shape.FLAGGED : Plot.Shape.DOT;
  }

  /** Both yields by day; empty if fewer than two days have a judged unit. */
  static String yieldOverTime(List<YieldSummary.Yield> allDays) {
    List<YieldSummary.Yield> days = allDays.stream().filter(day -> day.judged() > 0).toList();
    if (days.size() < 2) {
      return "";
    }
    LocalDate first = LocalDate.parse(days.get(0).name());
    Plot plot = new Plot("month and day, from " + first + " (UTC)", "yield, %");
    plot.omitZero();
    plot.labelTicks(n -> n == Math.rint(n) ? first.plusDays((long) n).format(MONTH_AND_DAY) : "");
    plot.add("first-pass", days.stream().map(day -> point(first, day, day.firstPass())));
    plot.add("final", days.stream().map(day -> point(first, day, day.finalPass())));
    return plot.svg("Yield over time");
  }

  private static Plot.Mark point(LocalDate first, YieldSummary.Yield day, long passed) {
    double across = (double) ChronoUnit.DAYS.between(first, LocalDate.parse(day.name()));
    return new Plot.Mark(across, 100.0 * passed / day.judged(), Plot.Shape.DOT);
  }
}
