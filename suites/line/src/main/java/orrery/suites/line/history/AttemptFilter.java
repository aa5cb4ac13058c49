package orrery.suites.line.history;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profiles;

/**
 * Which attempts a summary or an export covers.
 *
 * @param given a value for some of the {@link #KEYS}; an empty one means any
 */
public record AttemptFilter(Map<String, String> given) {
  /** {@code since} and {@code until} are days in UTC, like {@code 2026-03-01}, both included. */
  public static final List<String> KEYS =
      List.of("unit", "lot", "firmware", "model", "station", "slot", "operator", "since", "until");

  public static final AttemptFilter ALL = new AttemptFilter(Map.of());

  /** Takes a model's product name for its id, and {@code 5.7} or {@code 57} for {@code 0x57}. */
  public AttemptFilter {
    Map<String, String> parts = new LinkedHashMap<>();
    for (String key : KEYS) {
      String value = given.getOrDefault(key, "").strip();
      if (!value.isEmpty()) {
        parts.put(key, usual(key, value));
      }
    }
    String since = parts.get("since");
    String until = parts.get("until");
    if (since != null && until != null && since.compareTo(until) > 0) {
      throw new BadInput("The range ends on " + until + ", before it starts on " + since + ".");
    }
    given = Collections.unmodifiableMap(parts);
  }

  private static String usual(String key, String value) {
    String digits = value.toUpperCase(Locale.ROOT).replaceFirst("^0X|\\.", "");
    return switch (key) {
      case "model" -> Profiles.idOf(value).orElse(value);
      case "firmware" -> digits.matches("\\p{XDigit}{2}") ? "0x" + digits : value;
      case "since", "until" -> day(value).toString();
      default -> value;
    };
  }

  /** A condition on the table {@code attempts a}, with a mark for each of {@link #parameters}. */
  String where() {
    StringJoiner all = new StringJoiner(" AND ").setEmptyValue("1 = 1");
    for (String key : given.keySet()) {
      all.add(
          switch (key) {
            case "unit" -> "a.unit_key = ?";
            case "since" -> "a.started_us >= ?";
            case "until" -> "a.started_us < ?";
            case "station", "slot", "operator" -> "lower(a." + key + ") = lower(?)";
            default -> "a." + key + " = ?";
          });
    }
    return all.toString();
  }

  /** The same, without the reference units, which no figure counts. */
  String whereProduction() {
    return "a.reference = '' AND " + where();
  }

  List<Object> parameters() {
    List<Object> values = new ArrayList<>();
    given.forEach(
        (key, value) ->
            values.add(
                switch (key) {
                  case "unit" -> Attempt.unitKey(value);
                  case "since" -> startUs(day(value));
                  case "until" -> startUs(day(value).plusDays(1));
                  default -> value;
                }));
    return values;
  }

  private static long startUs(LocalDate day) {
    return day.atStartOfDay().toEpochSecond(ZoneOffset.UTC) * 1_000_000;
  }

  private static LocalDate day(String text) {
    try {
      if (text.matches("\\d{4}-.*")) {
        return LocalDate.parse(text);
      }
    } catch (DateTimeParseException e) {
      // Refused below.
    }
    throw new BadInput("\"" + text + "\" is not a day. Write it like 2026-03-01.");
  }
}
