package orrery.reports.summary;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Shows which bytes of a reply differ from another's. */
public final class MarkedBytes {
  private static final Pattern SEVERAL_BYTES = Pattern.compile("[0-9A-F]{2}(?: [0-9A-F]{2})*+");

  private MarkedBytes() {}

  /** A byte in hex, and whether the other reply has something else there, or nothing. */
  public record Marked(String hex, boolean differs) {}

  /** The bytes of one text; none unless both texts are bytes and either has more than one. */
  public static List<Marked> of(String text, String other) {
    if (Math.max(text.length(), other.length()) <= 2
        || !SEVERAL_BYTES.matcher(text).matches()
        || !SEVERAL_BYTES.matcher(other).matches()) {
      return List.of();
    }
    return IntStream.iterate(0, at -> at < text.length(), at -> at + 3)
        .mapToObj(
            at -> new Marked(text.substring(at, at + 2), !text.regionMatches(at, other, at, 2)))
        .toList();
  }

  /** A line to print under both texts, with {@code ^^} under each byte that differs; or empty. */
  public static String carets(String one, String other) {
    return (one.length() < other.length() ? of(other, one) : of(one, other))
        .stream()
            .map(each -> each.differs() ? "^^" : "  ")
            .collect(Collectors.joining(" "))
            .stripTrailing();
  }
}
