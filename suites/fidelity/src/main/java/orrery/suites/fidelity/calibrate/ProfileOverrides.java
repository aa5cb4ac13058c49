package orrery.suites.fidelity.calibrate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;

/** The values in which a unit differs from its built-in profile, each with where it came from. */
final class ProfileOverrides {
  private final Profile base;
  private final Map<String, String> plain = new LinkedHashMap<>();
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private final Map<String, String> sources = new LinkedHashMap<>();

  ProfileOverrides(Profile base) {
    this.base = base;
  }

  void set(String key, String value, String source) {
    plain.put(key, value);
    sources.put(key, source);
  }

  void set(String key, double value, String source) {
    figures.put(key, value);
    sources.put(key, source);
  }

  double get(FittedParameter knob) {
    Double set = figures.get(knob.key());
    return set == null ? knob.read().applyAsDouble(profile()) : set;
  }

  Profile profile() {
    return base.with(keys());
  }

  /** The keys of a profile file, without {@code format} and {@code extends}. */
  String keys() {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    plain.forEach((key, value) -> add(sections, key, value));
    figures.forEach((key, value) -> figure(sections, key, value));
    sources.forEach(
        (key, source) -> add(sections, "sources." + key, "'" + source.replace("'", "''") + "'"));
    StringBuilder yaml = new StringBuilder();
    sections.forEach(
        (section, lines) -> {
          yaml.append(section.isEmpty() ? "" : section + ":\n");
          lines.forEach(
              line -> yaml.append(section.isEmpty() ? "" : "  ").append(line).append('\n'));
        });
    return yaml.toString();
  }

  private void figure(Map<String, List<String>> sections, String key, double value) {
    if (key.equals(FittedParameter.COMMANDS)) {
      base.commands().all().stream()
          .filter(command -> !command.time().isZero() && Math.abs(value - 1) > 0.005)
          .filter(command -> !figures.containsKey(key + "." + command.name()))
          .forEach(
              c ->
                  add(
                      sections,
                      "commands." + c.name(),
                      "{time: " + micros(c.time().toNanos() / 1e3 * value) + "}"));
    } else if (key.startsWith(FittedParameter.COMMANDS)) {
      add(sections, key, "{time: " + micros(value) + "}");
    } else if (key.equals("times.baud-recovery") && value < 0) {
      // The unit is back sooner than storing the speed was assumed to take.
      add(sections, key, micros(0));
      add(
          sections,
          "times.stored-byte",
          micros(base.time(AssumedTime.STORED_BYTE).toNanos() / 1e3 + value));
    } else {
      add(
          sections,
          key,
          key.startsWith("times.")
              ? micros(value)
              : String.valueOf(Math.max(1, Math.round(value))));
    }
  }

  private static String micros(double value) {
    return Math.max(0, Math.round(value)) + "us";
  }

  private static void add(Map<String, List<String>> sections, String key, String value) {
    int dot = key.indexOf('.');
    sections
        .computeIfAbsent(dot < 0 ? "" : key.substring(0, dot), s -> new ArrayList<>())
        .add(key.substring(dot + 1) + ": " + value);
  }
}
