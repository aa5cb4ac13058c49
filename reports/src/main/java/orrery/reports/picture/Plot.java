package orrery.reports.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.reports.record.Measurement;
import orrery.reports.summary.ReportWording;

/** One pair of axes with lines, bars and rules, as SVG. A page must include {@link #STYLE}. */
public final class Plot {
  /** The CSS that colours plots. */
  public static final String STYLE =
      """
      .plot text { fill: #5b6675; font-size: 11px; }
      .plot .grid { stroke: #dde2e8; }
      .plot .series { color: #1759b3; stroke: currentColor; }
      .plot .series text { stroke: none; }
      .plot .line { fill: none; stroke-width: 2; }
      .plot .points { fill: currentColor; }
      .plot .bars { fill: #1759b3; }
      .plot .flagged { fill: #c9252d; stroke: none; }
      .plot .s1 { color: #d9731a; }
      .plot .s1 .line { stroke-dasharray: 5 4; }
      .plot path.limit { stroke: #c9252d; stroke-dasharray: 2 3; stroke-width: 1.5; }
      .plot text.limit { fill: #c9252d; }
      .plot path.guide { stroke: #5b6675; }
      """;

  private static final int LEFT = 58;
  private static final int RIGHT = 424;
  private static final int TOP = 28;
  private static final int BOTTOM = 196;

  private final String across;
  private final String up;
  private final Map<String, List<Mark>> series = new LinkedHashMap<>();
  private final List<Bar> bars = new ArrayList<>();
  private final List<Rule> rulesAcross = new ArrayList<>();
  private final List<Rule> rulesUp = new ArrayList<>();
  private boolean fromZero = true;
  private boolean logarithmic;
  private DoubleFunction<String> tickLabel = PlotAxis::label;

  /** How a point is drawn. */
  public enum Shape {
    /** A corner of the line, and no more. */
    NONE,
    DOT,
    /** A point of the line that needs attention: a square, so not told by colour alone. */
    FLAGGED,
    AT_MOST,
    AT_LEAST
  }

  /** A point, with a whisker from {@code low} to {@code high}. */
  public record Mark(double x, double y, double low, double high, Shape shape) {
    public Mark(double x, double y, Shape shape) {
      this(x, y, y, y, shape);
    }
  }

  /** A bar of a histogram. */
  public record Bar(double from, double to, double height) {}

  /** A labelled line through the whole plot: a limit in red, anything else in grey. */
  public record Rule(String label, double value, boolean isLimit) {
    String style() {
      return isLimit ? "class=\"limit\"" : "class=\"guide\"";
    }
  }

  /** An empty plot with these titles on its axes. */
  public Plot(String across, String up) {
    this.across = across;
    this.up = up;
  }

  /** Adds a line. One with no name has no legend. */
  public void add(String name, Stream<Mark> marks) {
    series.put(
        name,
        marks
            .filter(mark -> Double.isFinite(mark.x() + mark.y() + mark.low() + mark.high()))
            .sorted(Comparator.comparingDouble(Mark::x))
            .toList());
  }

  public void add(Bar bar) {
    bars.add(bar);
  }

  /** Adds an upright rule at a value of the axis across, or else a level one. */
  public void add(Rule rule, boolean onAcross) {
    if (Double.isFinite(rule.value())) {
      (onAcross ? rulesAcross : rulesUp).add(rule);
    }
  }

  /** Fits the upright axis to the values, where it would otherwise start from 0. */
  public void omitZero() {
    fromZero = false;
  }

  /** Labels the ticks of the axis across in another way than as numbers. */
  public void labelTicks(DoubleFunction<String> label) {
    tickLabel = label;
  }

  /** Makes the axis across logarithmic if its values span a wide range. */
  void allowLogarithmic() {
    logarithmic = true;
  }

  void limit(Measurement.@Nullable Range limit, boolean onAcross) {
    if (limit != null) {
      Stream.of(limit.low(), limit.high())
          .filter(end -> end != null)
          .distinct()
          .forEach(end -> add(new Rule("limit " + ReportWording.number(end), end, true), onAcross));
    }
  }

  /** The drawing; empty if there is no point to draw. */
  public String svg(String title) {
    List<Mark> all = series.values().stream().flatMap(List::stream).toList();
    if (all.isEmpty() && bars.isEmpty()) {
      return "";
    }
    DoubleSummaryStatistics xs = all.stream().mapToDouble(Mark::x).summaryStatistics();
    DoubleSummaryStatistics ys =
        all.stream()
            .flatMapToDouble(m -> DoubleStream.of(m.y(), m.low(), m.high()))
            .summaryStatistics();
    for (Bar bar : bars) {
      xs.accept(bar.from());
      xs.accept(bar.to());
      ys.accept(bar.height());
    }
    rulesAcross.forEach(rule -> xs.accept(rule.value()));
    rulesUp.forEach(rule -> ys.accept(rule.value()));
    if (fromZero) {
      ys.accept(0);
    }
    Frame frame = new Frame(PlotAxis.over(xs, logarithmic), PlotAxis.over(ys, false));
    StringBuilder svg =
        new StringBuilder("<svg class=\"plot\" role=\"img\" viewBox=\"0 0 450 236\">");
    svg.append("<title>")
        .append(ReportWording.markup(title + ": " + up + " against " + across))
        .append("</title>");
    axes(frame, svg);
    bars(frame, svg);
    rules(frame, svg);
    int index = 0;
    for (Map.Entry<String, List<Mark>> each : series.entrySet()) {
      if (!each.getValue().isEmpty()) {
        svg.append("<g class=\"series s" + index + "\">");
        if (!each.getKey().isEmpty()) {
          legend(each.getKey(), index, svg);
        }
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
      svg.append(Svg.text(frame.x(tick), BOTTOM + 15, middle, tickLabel.apply(tick)));
    }
    for (double tick : frame.up().ticks()) {
      grid.append(level(frame.y(tick)));
      svg.append(
          Svg.text(LEFT - 6, frame.y(tick) + 4, "text-anchor=\"end\"", PlotAxis.label(tick)));
    }
    svg.append(Svg.path("class=\"grid\"", grid))
        .append(Svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 33, middle, across))
        .append(Svg.text(-(TOP + BOTTOM) / 2.0, 12, middle + " transform=\"rotate(-90)\"", up));
  }

  private void bars(Frame frame, StringBuilder svg) {
    StringBuilder outline = new StringBuilder();
    for (Bar bar : bars) {
      if (bar.height() > 0) {
        // One stray unit among thousands must still show.
        double top = Math.min(frame.y(bar.height()), BOTTOM - 2);
        double left = frame.x(bar.from());
        outline.append("M" + Svg.at(left) + " " + BOTTOM + "V" + Svg.at(top));
        outline.append(
            "H" + Svg.at(Math.max(left + 1, frame.x(bar.to()) - 1)) + "V" + BOTTOM + "z");
      }
    }
    svg.append(Svg.path("class=\"bars\"", outline));
  }

  private void rules(Frame frame, StringBuilder svg) {
    for (Rule rule : rulesAcross) {
      double x = frame.x(rule.value());
      boolean roomOnLeft = x > LEFT + 70;
      String anchor = roomOnLeft ? " text-anchor=\"end\"" : "";
      svg.append(Svg.path(rule.style(), upright(x)))
          .append(
              Svg.text(x + (roomOnLeft ? -4 : 4), TOP + 14, rule.style() + anchor, rule.label()));
    }
    for (Rule rule : rulesUp) {
      double y = frame.y(rule.value());
      double below = y + 14 < BOTTOM ? 14 : -5;
      svg.append(Svg.path(rule.style(), level(y)))
          .append(
              Svg.text(RIGHT - 4, y + below, rule.style() + " text-anchor=\"end\"", rule.label()));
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
    StringBuilder flagged = new StringBuilder();
    for (Mark mark : marks) {
      String x = Svg.at(frame.x(mark.x()));
      String at = x + " " + Svg.at(frame.y(mark.y()));
      if (mark.shape() != Shape.AT_MOST && mark.shape() != Shape.AT_LEAST) {
        line.append(line.isEmpty() ? "M" : "L").append(at);
      }
      (mark.shape() == Shape.FLAGGED ? flagged : points)
          .append(
              switch (mark.shape()) {
                case NONE -> "";
                case DOT -> "M" + at + "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0";
                case FLAGGED -> "M" + at + "m-3.5-3.5h7v7h-7z";
                case AT_MOST -> "M" + at + "m-4 0h8l-4 7z";
                case AT_LEAST -> "M" + at + "m-4 0h8l-4-7z";
              });
      if (mark.low() < mark.high()) {
        points.append(
            "M" + x + " " + Svg.at(frame.y(mark.low())) + "V" + Svg.at(frame.y(mark.high())));
      }
    }
    svg.append(Svg.path("class=\"line\"", line))
        .append(Svg.path("class=\"points\"", points))
        .append(Svg.path("class=\"flagged\"", flagged));
  }
}
