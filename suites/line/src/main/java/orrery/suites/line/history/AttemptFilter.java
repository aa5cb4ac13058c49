package orrery.suites.line.history;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profiles;

/**
 * Which attempts a summary or an export covers. Empty text means any.
 *
 * @param since a day, like {@code 2026-03-01}, counted from midnight UTC
 */
public record AttemptFilter(String unit, String lot, String firmware, String model, String since) {
  public static final AttemptFilter ALL = new AttemptFilter("", "", "", "", "");

  /** Takes a model's product name for its id, and {@code 5.7} or {@code 57} for {@code 0x57}. */
  public AttemptFilter {
    model = model.isEmpty() ? model : Profiles.idOf(model).orElse(model);
    String digits = firmware.toUpperCase(Locale.ROOT).replaceFirst("^0X|\\.", "");
    firmware = digits.matches("\\p{XDigit}{2}") ? "0x" + digits : firmware;
    if (!since.isEmpty()) {
      startUs(since);
    }
  }

  /** The parts that are given, by name. */
  Map<String, String> given() {
    Map<String, String> parts =
        new TreeMap<>(
            Map.of("unit", unit, "lot", lot, "firmware", firmware, "model", model, "since", since));
    parts.values().removeIf(String::isEmpty);
    return parts;
  }

  /** A condition on the table {@code attempts a}, with a mark for each of {@link #parameters}. */
  String where() {
    StringJoiner all = new StringJoiner(" AND ").setEmptyValue("1 = 1");
    given()
        .keySet()
        .forEach(key -> all.add(key.equals("since") ? "a.started_us >= ?" : "a." + key + " = ?"));
    return all.toString();
  }

  List<Object> parameters() {
    List<Object> values = new ArrayList<>();
    given().forEach((key, value) -> values.add(key.equals("since") ? startUs(value) : value));
    return values;
  }

  private static long startUs(String day) {
    try {
      return LocalDate.parse(day).atStartOfDay().toEpochSecond(ZoneOffset.UTC) * 1_000_000;
    } catch (DateTimeParseException e) {
      throw new BadInput("\"" + day + "\" is not a day. Write it like 2026-03-01.");
    }
  }
}
