package orrery.suites.line.plan;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;
import orrery.suites.line.history.NumberText;

/** What a plan allows a measurement, and the bands just inside that in which it is marginal. */
record Limit(
    String name,
    Optional<PlanQuantity> min,
    Optional<PlanQuantity> marginalBelow,
    Optional<PlanQuantity> marginalAbove,
    Optional<PlanQuantity> max) {
  static Limit read(String name, YamlField field) {
    field.only("min", "marginal-below", "marginal-above", "max");
    Limit limit =
        new Limit(
            Spelling.keyword(name),
            field.get("min").as(PlanQuantity::parse),
            field.get("marginal-below").as(PlanQuantity::parse),
            field.get("marginal-above").as(PlanQuantity::parse),
            field.get("max").as(PlanQuantity::parse));
    List<PlanQuantity> given = limit.amounts().toList();
    if (!field.get("min").isPresent() && !field.get("max").isPresent()) {
      field.problem("A limit needs a min or a max, like {max: 20 ms}.");
    } else if (limit.name.equals(ReplyTime.NAME) && !limit.fits("ms")) {
      field.problem(ReplyTime.NAME + " is a time. Write its limits like 20 ms.");
    } else if (!given.isEmpty() && !limit.fits(given.get(0).unit())) {
      field.problem("The figures of one limit must all be times, all bytes or all bytes/s.");
    } else if (IntStream.range(1, given.size())
        .anyMatch(i -> given.get(i).value() < given.get(i - 1).value())) {
      field.problem("These must rise in the order min, marginal-below, marginal-above, max.");
    }
    return limit;
  }

  /** A measurement's name in the history and in a plan. */
  static String label(Measurement of) {
    return of.variant().isEmpty() ? of.name() : of.name() + " (" + of.variant() + ")";
  }

  boolean covers(Measurement measurement) {
    return name.equals(measurement.name()) || name.equals(Spelling.keyword(label(measurement)));
  }

  /** The limits in a measurement's own unit. */
  Measurement.Range range(String unit) {
    return new Measurement.Range(in(min, unit).orElse(null), in(max, unit).orElse(null));
  }

  /** A bound passes or fails only if all that it allows does. */
  Check judge(Measurement found) {
    String step = "limit on " + label(found);
    String unit = found.unit();
    if (!fits(unit)) {
      return Check.unobserved(
          Sense.REPLY, step, "", label(found) + " is in " + unit + ", and its limit is not.");
    }
    Measurement.Range known =
        found.value() != null
            ? new Measurement.Range(found.value(), found.value())
            : Objects.requireNonNullElse(found.bound(), new Measurement.Range(null, null));
    double least = Objects.requireNonNullElse(known.low(), Double.NEGATIVE_INFINITY);
    double most = Objects.requireNonNullElse(known.high(), Double.POSITIVE_INFINITY);
    double low = in(min, unit).orElse(Double.NEGATIVE_INFINITY);
    double high = in(max, unit).orElse(Double.POSITIVE_INFINITY);
    String expected = words(range(unit), unit);
    boolean within = least >= low && most <= high;
    String figure = label(found) + " is " + words(known, unit);
    if (!within && least <= high && most >= low) {
      return Check.unobserved(
          Sense.REPLY, step, expected, "All that is known is that " + figure + ".");
    }
    return Check.judged(Sense.REPLY, within, step, expected, within ? "within" : "outside")
        .withHint(figure + "; allowed: " + expected + ".");
  }

  boolean isMarginal(Measurement found) {
    Double value = found.value();
    return value != null
        && (in(marginalBelow, found.unit()).filter(edge -> value < edge).isPresent()
            || in(marginalAbove, found.unit()).filter(edge -> value > edge).isPresent());
  }

  private static String words(Measurement.Range range, String unit) {
    String low = NumberText.brief(range.low());
    String high = NumberText.brief(range.high());
    if (range.low() == null) {
      return range.high() == null ? "unknown" : "at most " + high + " " + unit;
    }
    if (range.high() == null) {
      return "at least " + low + " " + unit;
    }
    return (low.equals(high) ? low : low + " to " + high) + " " + unit;
  }

  private boolean fits(String unit) {
    return amounts().allMatch(amount -> amount.in(unit).isPresent());
  }

  private Stream<PlanQuantity> amounts() {
    return Stream.of(min, marginalBelow, marginalAbove, max).flatMap(Optional::stream);
  }

  private static Optional<Double> in(Optional<PlanQuantity> amount, String unit) {
    return amount.flatMap(each -> each.in(unit));
  }
}
