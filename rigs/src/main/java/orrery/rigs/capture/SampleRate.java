package orrery.rigs.capture;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A sample rate as sigrok writes it: {@code 4 MHz}, {@code 1.5 kHz} or {@code 200000}. */
final class SampleRate {
  private static final Pattern FORM =
      Pattern.compile("(?i)(\\d{1,12}(?:\\.\\d{1,12})?) *([kmg]?)(?:hz)?");
  private static final double MOST = 1e12;

  private SampleRate() {}

  /** In hertz; zero if the text is no rate that an instrument has. */
  static double parse(String text) {
    Matcher found = FORM.matcher(text.strip());
    if (!found.matches()) {
      return 0;
    }
    String prefix = found.group(2).toLowerCase(Locale.ROOT);
    int digits = prefix.isEmpty() ? 0 : 3 * ("kmg".indexOf(prefix) + 1);
    double rate = new BigDecimal(found.group(1)).movePointRight(digits).doubleValue();
    return rate >= 1 && rate <= MOST ? rate : 0;
  }
}
