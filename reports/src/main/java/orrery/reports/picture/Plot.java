package orrery.reports.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.reports.record.Measurement;
import orrery.reports.summary.ReportWording;

/** One pair of axes with a series for each unit. The page's style sheet colours it. */
final class Plot {
  private static final int LEFT = 58;
  private static final int RIGHT = 424;
  private static final int TOP = 28;
  private static final int BOTTOM = 196;

  private final String across;
  private final String up;
  private final Map<String, List<Mark>> series = new LinkedHashMap<>();
  private final List<Double> limitsAcross = new ArrayList<>();
  private final List<Double> limitsUp = new ArrayList<>();

  /** How a point is drawn. */
  enum Shape {
    /** A corner of the line, and no more. */
    NONE,
    DOT,
    AT_MOST,
    AT_LEAST
  }

  /** A point, with a whisker from {@code low} to {@code high}. */
  record Mark(double x, double y, double low, double high, Shape shape) {
    Mark(double x, double y, Shape shape) {
      this(x, y, y, y, shape);
    }
  }

  Plot(String across, String up) {
    this.across = across;
    this.up = up;
  }

  void add(String name, Stream<Mark> marks) {
    series.put(
        name,
        marks
            .filter(mark -> Double.isFinite(mark.x() + mark.y() + mark.low() + mark.high()))
            .sorted(Comparator.comparingDouble(Mark::x))
            .toList());
  }

  void limit(Measurement.@Nullable Range limit, boolean onAcross) {
    if (limit != null) {
      Stream.of(limit.low(), limit.high())
          .filter(end -> end != null && Double.isFinite(end))
          .distinct()
          .forEach((onAcross ? limitsAcross : limitsUp)::add);
    }
  }

  /** The drawing; empty if there is no point to draw. */
  String svg(String title) {
    List<Mark> all = series.values().stream().flatMap(List::stream).toList();
    if (all.isEmpty()) {
      return "";
    }
    DoubleSummaryStatistics xs = all.stream().mapToDouble(Mark::x).summaryStatistics();
    DoubleSummaryStatistics ys =
        all.stream()
            .flatMapToDouble(m -> DoubleStream.of(0, m.y(), m.low(), m.high()))
            .summaryStatistics();
    limitsAcross.forEach(xs::accept);
    limitsUp.forEach(ys::accept);
    if (ys.getMax() == ys.getMin()) {
      ys.accept(1);
    }
    // Bytes kept against bytes sent is a straight line up to the knee, but only on even axes.
    Frame frame = new Frame(PlotAxis.over(xs, !across.contains("bytes")), PlotAxis.over(ys, false));
    StringBuilder svg =
        new StringBuilder("<svg class=\"plot\" role=\"img\" viewBox=\"0 0 450 236\">");
    svg.append("<title>")
        .append(ReportWording.markup(title + ": " + up + " against " + across))
        .append("</title>");
    axes(frame, svg);
    int index = 0;
    for (Map.Entry<String, List<Mark>> each : series.entrySet()) {
      if (!each.getValue().isEmpty()) {
        svg.append("<g class=\"series s" + index + "\">");
        legend(each.getKey(), index, svg);
        line(frame, each.getValue(), svg);
        svg.append("</g>");
      }
      index++;
    }
    return svg.append("</svg>").toString();
  }

  private record Frame(PlotAxis across, PlotAxis up) {
    double x(double value) {
      return LEFT + across.share(value) * (RIGHT - LEFT);
    }

    double y(double value) {
      return BOTTOM - up.share(value) * (BOTTOM - TOP);
    }
  }

  private void axes(Frame frame, StringBuilder svg) {
    String middle = "text-anchor=\"middle\"";
    StringBuilder grid = new StringBuilder();
    for (double tick : frame.across().ticks()) {
      grid.append(upright(frame.x(tick)));
      svg.append(Svg.text(frame.x(tick), BOTTOM + 15, middle, ReportWording.number(tick)));
    }
    for (double tick : frame.up().ticks()) {
      grid.append(level(frame.y(tick)));
      svg.append(
          Svg.text(LEFT - 6, frame.y(tick) + 4, "text-anchor=\"end\"", ReportWording.number(tick)));
    }
    svg.append(Svg.path("class=\"grid\"", grid))
        .append(Svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 33, middle, across))
        .append(Svg.text(-(TOP + BOTTOM) / 2.0, 12, middle + " transform=\"rotate(-90)\"", up));
    String label = "class=\"limit\" text-anchor=\"end\"";
    for (double limit : limitsAcross) {
      svg.append(Svg.path("class=\"limit\"", upright(frame.x(limit))))
          .append(
              Svg.text(
                  frame.x(limit) - 4, TOP + 14, label, "limit " + ReportWording.number(limit)));
    }
    for (double limit : limitsUp) {
      svg.append(Svg.path("class=\"limit\"", level(frame.y(limit))))
          .append(
              Svg.text(
                  RIGHT - 4, frame.y(limit) + 14, label, "limit " + ReportWording.number(limit)));
    }
  }

  private static String upright(double x) {
    return "M" + Svg.at(x) + " " + TOP + "V" + BOTTOM;
  }

  private static String level(double y) {
    return "M" + LEFT + " " + Svg.at(y) + "H" + RIGHT;
  }

  private static void legend(String name, int index, StringBuilder svg) {
    int x = LEFT + index * 185;
    svg.append(Svg.path("class=\"line\"", "M" + x + " 11h22"))
        .append(
            Svg.text(
                x + 28,
                15,
                "",
                name.length() > 24 ? "…" + name.substring(name.length() - 23) : name));
  }

  private static void line(Frame frame, List<Mark> marks, StringBuilder svg) {
    StringBuilder line = new StringBuilder();
    StringBuilder points = new StringBuilder();
    for (Mark mark : marks) {
      String x = Svg.at(frame.x(mark.x()));
      String at = x + " " + Svg.at(frame.y(mark.y()));
      if (mark.shape() == Shape.NONE || mark.shape() == Shape.DOT) {
        line.append(line.isEmpty() ? "M" : "L").append(at);
      }
      points.append(
          switch (mark.shape()) {
            case NONE -> "";
            case DOT -> "M" + at + "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0";
            case AT_MOST -> "M" + at + "m-4 0h8l-4 7z";
            case AT_LEAST -> "M" + at + "m-4 0h8l-4-7z";
          });
      if (mark.low() < mark.high()) {
        points.append(
            "M" + x + " " + Svg.at(frame.y(mark.low())) + "V" + Svg.at(frame.y(mark.high())));
      }
    }
    svg.append(Svg.path("class=\"line\"", line)).append(Svg.path("class=\"points\"", points));
  }
}
