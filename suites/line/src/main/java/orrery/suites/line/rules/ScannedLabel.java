package orrery.suites.line.rules;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orrery.fixtures.input.BadInput;
import orrery.suites.line.history.LabelText;

/**
 * What a scanner read: a plain id, or a GS1 label with its serial number (application identifier
 * 21) and lot (10).
 *
 * @param lot empty unless the label has one
 */
public record ScannedLabel(String unit, String lot) {
  private static final String SEPARATOR = "\u001d";
  private static final String SERIAL = "21";
  private static final String LOT = "10";
  // The AIM symbology identifier, which a scanner may put first to say what kind of code it read.
  private static final Pattern SYMBOLOGY = Pattern.compile("^][A-Za-z][0-9A-Za-z]");
  // Those of GS1-128, DataMatrix, QR, DataBar and DotCode.
  private static final Pattern GS1_SYMBOLOGY = Pattern.compile("](C1|d2|Q3|e0|J1)");
  private static final Pattern BRACKETED =
      Pattern.compile("\\((\\d{2,4})\\)(.+?)(?=\\(\\d{2,4}\\)|$)");
  private static final Pattern LINK =
      Pattern.compile("(?i)https?://[^?#]+/01/\\d{8,14}((?:/\\d{2,4}/[^/?#]+)*)/?(?:[?#].*)?");

  /** Throws {@link BadInput} for text that is no id, and for a GS1 label with no serial number. */
  public static ScannedLabel read(String scanned) {
    // This also takes off the separators that some scanners put first and last.
    String label = scanned.strip();
    String text = SYMBOLOGY.matcher(label).replaceFirst("").strip();
    Optional<Map<String, String>> gs1 = gs1(text, GS1_SYMBOLOGY.matcher(label).lookingAt());
    if (gs1.isPresent() && !gs1.get().containsKey(SERIAL)) {
      throw new BadInput(
          "This GS1 label has no serial number (21). If it shows one, set the scanner to send the"
              + " GS1 separator.");
    }
    String unit = LabelText.of("unit's id", gs1.map(fields -> fields.get(SERIAL)).orElse(text));
    if (unit.isEmpty()) {
      throw new BadInput("The unit's id is empty. Scan or type its label.");
    }
    return new ScannedLabel(unit, LabelText.of("lot", gs1.map(each -> each.get(LOT)).orElse("")));
  }

  /** The id in a label; or the text as it is, if an earlier release may have stored only that. */
  public static String idToLookUp(String scanned, Predicate<String> isStored) {
    String whole = scanned.strip();
    try {
      String id = read(scanned).unit();
      return id.equals(whole) || isStored.test(id) || !isStored.test(whole) ? id : whole;
    } catch (BadInput e) {
      return whole;
    }
  }

  private static Optional<Map<String, String>> gs1(String text, boolean announced) {
    Matcher link = LINK.matcher(text);
    if (text.matches("(?s)\\((0[0-2]|10|21)\\).+")) {
      return Optional.of(fields(BRACKETED.matcher(text), value -> value));
    }
    if (link.matches()) {
      Matcher segments = Pattern.compile("/(\\d+)/([^/]+)").matcher(link.group(1));
      return Optional.of(fields(segments, ScannedLabel::unescaped));
    }
    if (announced || (text.contains(SEPARATOR) && text.matches("(?s)\\d\\d.*"))) {
      return Optional.of(elements(text));
    }
    // With no separator, only a sound trade item number with a serial or a lot marks it as GS1.
    return Optional.of(text)
        .filter(ScannedLabel::startsWithTradeItem)
        .map(ScannedLabel::elements)
        .filter(fields -> fields.containsKey(SERIAL) || fields.containsKey(LOT));
  }

  private static Map<String, String> fields(Matcher pairs, UnaryOperator<String> value) {
    Map<String, String> fields = new HashMap<>();
    pairs.results().forEach(pair -> fields.putIfAbsent(pair.group(1), value.apply(pair.group(2))));
    return fields;
  }

  private static String unescaped(String segment) {
    try {
      return URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new BadInput("This GS1 label has a stray % in \"" + segment + "\".");
    }
  }

  /** Each element by its first two digits, which is all that is needed to find its end. */
  private static Map<String, String> elements(String text) {
    Map<String, String> fields = new HashMap<>();
    for (String part : text.split(SEPARATOR, -1)) {
      String rest = part;
      while (rest.matches("(?s)\\d\\d.+")) {
        int end = Math.min(rest.length(), fixedLength(Integer.parseInt(rest.substring(0, 2))));
        fields.putIfAbsent(rest.substring(0, 2), rest.substring(2, end));
        rest = rest.substring(end);
      }
    }
    return fields;
  }

  /** With the identifier's own digits. Every other element runs up to a separator. */
  private static int fixedLength(int prefix) {
    return switch (prefix) {
      case 0 -> 20;
      case 1, 2, 3, 41 -> 16;
      case 4 -> 18;
      case 11, 12, 13, 14, 15, 16, 17, 18, 19 -> 8;
      case 20 -> 4;
      case 31, 32, 33, 34, 35, 36 -> 10;
      default -> Integer.MAX_VALUE;
    };
  }

  private static boolean startsWithTradeItem(String text) {
    return text.matches("(?s)01\\d{14}.*")
        && IntStream.range(0, 14).map(i -> (text.charAt(2 + i) - '0') * (i % 2 == 0 ? 3 : 1)).sum()
                % 10
            == 0;
  }
}
