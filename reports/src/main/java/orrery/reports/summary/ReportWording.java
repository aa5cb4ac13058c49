package orrery.reports.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Quantities;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

/** Figures and names as every report writes them, whatever the locale. */
public final class ReportWording {
  private static final int LONGEST_VALUE = 400;

  private ReportWording() {}

  /** To three significant figures, but with every digit before the point. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    return Math.abs(value) >= 100
        ? new DecimalFormat("#,##0", DecimalFormatSymbols.getInstance(Locale.ROOT)).format(value)
        : BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** Such as {@code 1 case} or {@code 1,200 cases}. */
  public static String count(long count, String thing) {
    return number((double) count) + " " + thing + (count == 1 ? "" : "s");
  }

  /** Such as {@code a, b and c}. */
  public static String listed(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** A share that reads 100% or 0% only when it is exactly that. */
  public static String percent(long part, long whole) {
    if (part == 0 || part == whole) {
      return part == 0 ? "0%" : "100%";
    }
    return Math.max(1, Math.min(99, Math.round(100.0 * part / whole))) + "%";
  }

  public static String micros(long micros) {
    return Quantities.show(Duration.ofNanos(micros * 1000));
  }

  public static String unit(String unit) {
    return unit.equals("us") ? "µs" : unit;
  }

  public static String figure(double value, String unit) {
    return (number(value) + " " + unit(unit)).strip();
  }

  /** A measurement's value, or its bound. */
  public static String figure(Measurement found) {
    if (found.value() != null) {
      return figure(found.value(), found.unit());
    }
    String bound = range(found.bound(), found.unit());
    return bound.isEmpty() ? "not found" : bound;
  }

  /** Such as {@code at most 625 µs} or {@code 94 to 96 bytes}; empty if there is no range. */
  public static String range(Measurement.@Nullable Range range, String unit) {
    Double low = range == null ? null : range.low();
    Double high = range == null ? null : range.high();
    if (low == null) {
      return high == null ? "" : "at most " + figure(high, unit);
    }
    if (high == null) {
      return "at least " + figure(low, unit);
    }
    return (number(low).equals(number(high)) ? "" : number(low) + " to ") + figure(high, unit);
  }

  /** A measurement's name and variant. */
  public static String title(Measurement found) {
    return found.variant().isEmpty() ? found.name() : found.name() + " (" + found.variant() + ")";
  }

  /** In a line, why a case did not simply pass. */
  public static String why(CaseResult result) {
    if (result.excused()) {
      return result.deviation();
    }
    if (!result.reason().isEmpty() || result.verdict() == Verdict.PASS) {
      return result.reason();
    }
    Optional<Check> cause =
        result.checks().stream().filter(check -> check.verdict() == result.verdict()).findFirst();
    return switch (result.verdict()) {
      case FAIL -> cause.map(Check::step).orElse("");
      case UNOBSERVED -> cause.map(Check::hint).orElse("");
      default -> "kept and compared, not judged";
    };
  }

  /** A case's verdict and why, for formats that have fewer verdicts than a record. */
  public static String outcome(CaseResult result) {
    return (result.excused() ? "known deviation" : result.verdict()) + ": " + why(result);
  }

  /** A unit's model, rig, type and firmware. */
  public static String heading(Unit unit) {
    return unit.model()
        + " on "
        + rig(unit)
        + (unit.rig().adapter().isEmpty() ? "" : ", " + unit.rig().adapter())
        + (unit.type().isEmpty() ? "" : ", type " + unit.type())
        + (unit.version().isEmpty() ? "" : ", firmware " + unit.version());
  }

  /** What was expected or seen, cut short. Rows of dots are better drawn than spelt. */
  public static String observed(String value) {
    boolean dots =
        value.indexOf('\n') > 0 && value.chars().allMatch(each -> "#.?\n".indexOf(each) >= 0);
    return dots
        ? value.indexOf('\n') + " × " + value.lines().count() + " dots"
        : shortened(value, LONGEST_VALUE);
  }

  /** A screen's text, a row to a line. */
  public static String screen(Screen screen) {
    return screen.rows().stream().map(row -> "|" + row + "|").collect(Collectors.joining("\n"));
  }

  public static String shortened(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest) + "...";
  }

  /** Text that stays text in HTML or SVG, in an element or in a quoted attribute. */
  public static String markup(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Who answered on a unit's rig: {@code module} or {@code emulator}. */
  public static String side(Unit unit) {
    return unit.rig().real() ? "module" : "emulator";
  }

  /** The rig in a few words, such as {@code serial /dev/ttyUSB0 at 19,200 baud}. */
  public static String rig(Unit unit) {
    Unit.RigFacts rig = unit.rig();
    String emulated = rig.baud() > 0 ? "the emulator" : "the emulator over I²C";
    return (rig.real() ? (rig.kind() + " " + rig.place()).strip() : emulated)
        + (rig.baud() > 0 ? " at " + figure(rig.baud(), "baud") : "");
  }

  public static String clause(Clause clause) {
    return "§" + clause.section() + ": " + clause.requirement();
  }

  /** The manual and the sections that these clauses stand in; empty if there are none. */
  public static String citation(Unit unit, List<String> clauses) {
    String sections =
        unit.cited(clauses).stream()
            .map(clause -> "§" + clause.section())
            .distinct()
            .collect(Collectors.joining(", "));
    return sections.isEmpty() ? "" : unit.manual() + ", " + sections;
  }

  /** Text with nothing in it that a terminal would obey or XML would refuse. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    text.replace('\t', ' ')
        .codePoints()
        .forEach(code -> safe.appendCodePoint(isPrintable(code) ? code : '·'));
    return safe.toString();
  }

  private static boolean isPrintable(int code) {
    return (code == '\n' || !Character.isISOControl(code))
        && Character.getType(code) != Character.SURROGATE
        && code != 0xFFFE
        && code != 0xFFFF;
  }
}
