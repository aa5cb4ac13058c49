package orrery.suites.line.plan;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;

/**
 * A figure in a plan, with its unit.
 *
 * @param unit {@code us}, {@code ms}, {@code bytes} or {@code bytes/s}, as in a measurement
 */
record PlanQuantity(double value, String unit) {
  private static final Pattern COUNT = Pattern.compile("(\\d{1,9}) *(bytes?(/s)?)");

  static PlanQuantity parse(String text) {
    String word = Spelling.keyword(text);
    Matcher count = COUNT.matcher(word);
    if (count.matches()) {
      String unit = count.group(3) == null ? "bytes" : "bytes/s";
      return new PlanQuantity(Integer.parseInt(count.group(1)), unit);
    }
    if (!word.matches("[\\d.,]+ *([uµμm]?s|min)")) {
      throw new BadInput(
          "\"%s\" is not a limit. Write a number and its unit, like 20 ms, 80 bytes or 900 bytes/s."
              .formatted(text));
    }
    return new PlanQuantity(Quantities.duration(text).toNanos() / 1e6, "ms");
  }

  /** The value in another unit; nothing if that measures something else. */
  Optional<Double> in(String other) {
    if (unit.equals("ms") && other.equals("us")) {
      return Optional.of(Math.round(value * 1e6) / 1e3);
    }
    return unit.equals(other) ? Optional.of(value) : Optional.empty();
  }
}
