package orrery.reports.store;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Dots;

/** Dots as one short string: {@code 5x2 #3.#5?} is the size, then runs that go on across rows. */
final class DotsText {
  private static final Pattern SIZE = Pattern.compile("([1-9]\\d{0,3})x([1-9]\\d{0,3}) ");

  private DotsText() {}

  static String of(Dots dots) {
    char[] all = String.join("", dots.rows()).toCharArray();
    StringBuilder text = new StringBuilder(dots.width() + "x" + dots.height() + " ");
    int from = 0;
    for (int i = 1; i <= all.length; i++) {
      if (i == all.length || all[i] != all[from]) {
        if (i - from > 1) {
          text.append(i - from);
        }
        text.append(all[from]);
        from = i;
      }
    }
    return text.toString();
  }

  static Dots parse(String text) {
    Matcher size = SIZE.matcher(text);
    if (!size.lookingAt()) {
      throw new IllegalArgumentException("dots must start with their size, like 100x32");
    }
    int width = Integer.parseInt(size.group(1));
    int height = Integer.parseInt(size.group(2));
    StringBuilder all = new StringBuilder();
    long count = 0;
    for (char symbol : text.substring(size.end()).toCharArray()) {
      if (all.length() + count > (long) width * height) {
        throw new IllegalArgumentException("there are more dots than their size allows");
      } else if (symbol >= '0' && symbol <= '9') {
        count = count * 10 + (symbol - '0');
      } else if ("#.?".indexOf(symbol) >= 0) {
        all.append(String.valueOf(symbol).repeat((int) Math.max(1, count)));
        count = 0;
      } else {
        throw new IllegalArgumentException("a dot is #, . or ?");
      }
    }
    if (all.length() != width * height) {
      throw new IllegalArgumentException("the dots do not fill their size");
    }
    return new Dots(
        IntStream.range(0, height)
            .mapToObj(y -> all.substring(y * width, (y + 1) * width))
            .toList());
  }
}
