package orrery.suites.line.history;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as the history's pages and exports write them, in any locale. */
public final class NumberText {
  private static final String NONE = "–";

  private NumberText() {}

  /** To four significant digits, with no exponent; a dash for what is not known. */
  public static String brief(@Nullable Double value) {
    if (value == null || !Double.isFinite(value)) {
      return NONE;
    }
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  /** Rounded down, so that 100.0% means every one. */
  static String percent(long part, long whole) {
    return whole == 0 ? NONE : BigDecimal.valueOf(part * 1000 / whole, 1) + "%";
  }

  static String index(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.2f", value) : NONE;
  }
}
