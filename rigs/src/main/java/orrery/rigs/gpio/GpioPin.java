package orrery.rigs.gpio;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;

/**
 * A GPIO line, named as {@code gpioinfo} does: by its chip and its offset there.
 *
 * @param chip a device's name, such as {@code gpiochip0}, or a label, such as {@code pinctrl-rp1}
 */
public record GpioPin(String chip, int offset) {
  /** The chip of a rig file that names none. */
  public static final String FIRST_CHIP = "gpiochip0";

  private static final String DEVICE = "gpiochip";
  private static final Pattern NUMBERED = Pattern.compile("(?:(?:/dev/)?gpiochip ?)?(\\d{1,4})");
  private static final Pattern LABEL = Pattern.compile("(?i)(?!gpiochip|\\d+$)\\w[ -~]{0,30}");
  private static final Pattern LINE = Pattern.compile("(?:gpio ?)?(\\d{1,4})");

  /** Reads {@code 17}, {@code GPIO17} or {@code CHIP:17}, or throws {@link BadInput}. */
  public static GpioPin parse(String text, String usualChip) {
    int colon = text.lastIndexOf(':');
    Matcher line = LINE.matcher(Spelling.keyword(text.substring(colon + 1).strip()));
    if (!line.matches()) {
      throw new BadInput("\"" + text + "\" is not a GPIO line. Write it like 17 or gpiochip1:17.");
    }
    String chip = colon < 0 ? usualChip : parseChip(text.substring(0, colon).strip());
    return new GpioPin(chip, Integer.parseInt(line.group(1)));
  }

  /** Reads {@code 1}, {@code gpiochip1}, its path or a label, or throws {@link BadInput}. */
  public static String parseChip(String text) {
    Matcher numbered = NUMBERED.matcher(Spelling.keyword(text));
    if (numbered.matches()) {
      return DEVICE + Integer.parseInt(numbered.group(1));
    }
    if (!LABEL.matcher(text.strip()).matches()) {
      throw new BadInput(
          "\"%s\" is not a GPIO chip. Write it like 0 or gpiochip0, or give the label that gpiodetect shows, like pinctrl-rp1."
              .formatted(text));
    }
    return text.strip();
  }

  boolean isByLabel() {
    return !chip.startsWith(DEVICE);
  }

  @Override
  public String toString() {
    return chip + ":" + offset;
  }
}
