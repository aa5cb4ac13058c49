package orrery.rigs.gpio;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;

/** A GPIO line, named as {@code gpioinfo} does: by its chip's number and its offset there. */
public record GpioPin(int chip, int offset) {
  private static final Pattern CHIP = Pattern.compile("(?:(?:/dev/)?gpiochip ?)?(\\d{1,4})");
  private static final Pattern LINE = Pattern.compile("(?:(.+?) *: *)?(?:gpio ?)?(\\d{1,4})");

  /** Reads {@code 17}, {@code GPIO17} or {@code gpiochip1:17}, or throws {@link BadInput}. */
  public static GpioPin parse(String text, int usualChip) {
    Matcher found = LINE.matcher(Spelling.keyword(text));
    if (!found.matches()) {
      throw new BadInput("\"" + text + "\" is not a GPIO line. Write it like 17 or gpiochip1:17.");
    }
    int chip = found.group(1) == null ? usualChip : parseChip(found.group(1));
    return new GpioPin(chip, Integer.parseInt(found.group(2)));
  }

  /** Reads {@code 1}, {@code gpiochip1} or {@code /dev/gpiochip1}, or throws {@link BadInput}. */
  public static int parseChip(String text) {
    Matcher found = CHIP.matcher(Spelling.keyword(text));
    if (!found.matches()) {
      throw new BadInput("\"" + text + "\" is not a GPIO chip. Write it like 0 or gpiochip0.");
    }
    return Integer.parseInt(found.group(1));
  }

  @Override
  public String toString() {
    return "gpiochip" + chip + ":" + offset;
  }
}
