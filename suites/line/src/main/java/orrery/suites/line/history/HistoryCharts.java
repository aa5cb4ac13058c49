package orrery.suites.line.history;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** A measurement's histogram and control chart, as SVG that holds numbers and no user's text. */
final class HistoryCharts {
  /** How many of the latest values the control chart shows. */
  static final int LATEST = 200;

  private static final int BINS = 24;
  private static final double LEFT = 52;
  private static final double RIGHT = 396;
  private static final double TOP = 20;
  private static final double BOTTOM = 190;

  private final StringBuilder svg = new StringBuilder();

  /** Values from {@code low} to {@code high}, laid between two coordinates. */
  private record Axis(double low, double high, double from, double to) {
    static Axis over(DoubleStream values, double from, double to) {
      DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
      double span = range.getMax() - range.getMin();
      double margin = span > 0 ? span * 0.05 : Math.max(Math.abs(range.getMax()) * 0.05, 1e-3);
      return new Axis(range.getMin() - margin, range.getMax() + margin, from, to);
    }

    double at(double value) {
      return from + (value - low) / (high - low) * (to - from);
    }

    boolean holds(double value) {
      return value >= low && value <= high;
    }

    /** A few round values. */
    double[] ticks() {
      double rough = (high - low) / 5;
      double power = Math.pow(10, Math.floor(Math.log10(rough)));
      double step = power * (rough / power > 5 ? 10 : rough / power > 2 ? 5 : 2);
      return DoubleStream.iterate(Math.ceil(low / step), n -> n + 1)
          .limit(6)
          .map(n -> n * step)
          .filter(this::holds)
          .toArray();
    }
  }

  private HistoryCharts(String label) {
    draw("<svg viewBox='0 0 460 220' role='img' aria-label='%s'>", label);
    line("axis", LEFT, BOTTOM, RIGHT, BOTTOM);
  }

  /** A limit is drawn only if it is near enough to leave the bars readable. */
  static String histogram(MeasurementSeries.Values values, ProcessCapability of) {
    Axis data = Axis.over(values.stream(), LEFT, RIGHT);
    double reach = 2 * (data.high - data.low);
    DoubleStream near =
        DoubleStream.of(of.low(), of.high()).filter(limit -> Math.abs(limit - of.mean()) < reach);
    Axis x = Axis.over(DoubleStream.concat(values.stream(), near), LEFT, RIGHT);
    int[] counts = new int[BINS];
    values.stream().forEach(value -> counts[(int) ((value - x.low) / (x.high - x.low) * BINS)]++);
    Axis y = new Axis(0, Math.max(6, Arrays.stream(counts).max().orElse(0)), BOTTOM, TOP);
    HistoryCharts chart = new HistoryCharts("Histogram");
    chart.scale(y);
    double width = (RIGHT - LEFT) / BINS;
    for (int i = 0; i < BINS; i++) {
      // One stray unit among thousands must still show.
      double height = counts[i] == 0 ? 0 : Math.max(2, BOTTOM - y.at(counts[i]));
      chart.draw(
          "<rect class='bar' x='%.1f' y='%.1f' width='%.1f' height='%.1f'><title>%d</title></rect>",
          LEFT + i * width, BOTTOM - height, width - 1, height, counts[i]);
    }
    for (double tick : x.ticks()) {
      chart.text("middle", x.at(tick), BOTTOM + 16, NumberText.brief(tick));
    }
    for (double limit : new double[] {of.low(), of.high()}) {
      if (x.holds(limit)) {
        chart.line("limit", x.at(limit), TOP, x.at(limit), BOTTOM);
        chart.text("middle", x.at(limit), TOP - 6, "limit " + NumberText.brief(limit));
      }
    }
    return chart.svg + "</svg>";
  }

  /** An individuals chart. A value beyond the control limits is a square, and not only red. */
  static String control(MeasurementSeries.Values values, ProcessCapability of) {
    double[] latest = values.stream().skip(Math.max(0, of.count() - LATEST)).toArray();
    DoubleStream lines = DoubleStream.of(of.lowerControl(), of.mean(), of.upperControl());
    Axis y = Axis.over(DoubleStream.concat(Arrays.stream(latest), lines), BOTTOM, TOP);
    Axis x = new Axis(-1, latest.length, LEFT, RIGHT);
    HistoryCharts chart = new HistoryCharts("Control chart");
    chart.scale(y);
    chart.level("mean", "mean", y.at(of.mean()));
    if (of.within() > 0) {
      chart.level("limit", "UCL", y.at(of.upperControl()));
      chart.level("limit", "LCL", y.at(of.lowerControl()));
    }
    chart.svg.append("<polyline class='run' points='");
    for (int i = 0; i < latest.length; i++) {
      chart.draw("%.1f,%.1f ", x.at(i), y.at(latest[i]));
    }
    chart.svg.append("'/>");
    for (int i = 0; i < latest.length; i++) {
      double across = x.at(i);
      double up = y.at(latest[i]);
      if (of.within() > 0 && Math.abs(latest[i] - of.mean()) > 3 * of.within()) {
        chart.draw(
            "<rect class='out' x='%.1f' y='%.1f' width='7' height='7'/>", across - 3.5, up - 3.5);
      } else {
        chart.draw("<circle class='bar' cx='%.1f' cy='%.1f' r='1.8'/>", across, up);
      }
    }
    chart.text("start", LEFT, BOTTOM + 16, "older");
    chart.text("end", RIGHT, BOTTOM + 16, "newest");
    return chart.svg + "</svg>";
  }

  private void scale(Axis y) {
    for (double tick : y.ticks()) {
      line("grid", LEFT, y.at(tick), RIGHT, y.at(tick));
      text("end", LEFT - 6, y.at(tick) + 4, NumberText.brief(tick));
    }
  }

  private void level(String style, String name, double y) {
    line(style, LEFT, y, RIGHT, y);
    text("start", RIGHT + 6, y + 4, name);
  }

  private void line(String style, double x1, double y1, double x2, double y2) {
    draw("<line class='%s' x1='%.1f' y1='%.1f' x2='%.1f' y2='%.1f'/>", style, x1, y1, x2, y2);
  }

  private void text(String anchor, double x, double y, String words) {
    draw("<text text-anchor='%s' x='%.1f' y='%.1f'>%s</text>", anchor, x, y, words);
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency
  private void draw(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }
}
