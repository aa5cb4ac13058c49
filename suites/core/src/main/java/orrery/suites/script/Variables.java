package orrery.suites.script;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.script.ScriptLimits.Measure;

/** The values that {@code {name}} and {@code {name*5-1}} stand for. Other braces stay text. */
record Variables(Map<String, String> values, Optional<Variables> outer) {
  private static final Pattern BRACES = Pattern.compile("\\{([\\w +*/(),-]{1,80})}");
  private static final Pattern BRACKETED = Pattern.compile("[(),]");
  private static final int LARGEST = 1_000_000;

  static Variables of(Profile profile) {
    Glass glass = profile.glass();
    return new Variables(
        Map.of(
            "columns", String.valueOf(glass.columns()),
            "rows", String.valueOf(glass.rows()),
            "width", String.valueOf(glass.width()),
            "height", String.valueOf(glass.height()),
            "gpos", String.valueOf(profile.gpos()),
            "keys", String.join(" ", profile.keys().replaceAll("[\"\\\\]", "").split("")),
            "startup", "hex " + profile.startupBytes(),
            "xspace", String.valueOf(profile.letterSpace()),
            "type", "0x" + Bytes.of(profile.type())),
        Optional.empty());
  }

  Variables with(List<String> names, List<String> row) {
    Map<String, String> more = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      more.put(names.get(i), row.get(i));
    }
    return new Variables(more, Optional.of(this));
  }

  /** The line with its values in place. What it grows by is spent from the limits. */
  ScriptLine fill(ScriptLine line, ScriptLimits limits) {
    if (line.text().indexOf('{') < 0) {
      return line;
    }
    String text =
        BRACES
            .matcher(line.text())
            .replaceAll(
                found -> {
                  String value = value(found.group(1)).orElse(found.group());
                  limits.spend(
                      Measure.CHARACTERS, Math.max(0, value.length() - found.group().length()));
                  return Matcher.quoteReplacement(value);
                });
    return new ScriptLine(line.file(), line.number(), text);
  }

  /** A whole number, which a sum may have made negative. */
  static int signed(String word) {
    return word.startsWith("-")
        ? -Quantities.integer(word.substring(1), 0, LARGEST)
        : Quantities.integer(word, 0, LARGEST);
  }

  private Optional<String> named(String name) {
    return Optional.ofNullable(values.get(name)).or(() -> outer.flatMap(each -> each.named(name)));
  }

  private Optional<String> value(String expression) {
    Optional<String> plain = named(expression);
    if (plain.isPresent()
        || Arithmetic.tokens(expression).stream().allMatch(word -> named(word).isEmpty())) {
      return plain;
    }
    try {
      long result = Arithmetic.evaluate(expression, word -> signed(named(word).orElse(word)));
      return Optional.of(String.valueOf(result));
    } catch (BadInput e) {
      // With brackets or commas it may well be text to print, such as {f(n), n}.
      if (BRACKETED.matcher(expression).find()) {
        return Optional.empty();
      }
      throw e;
    }
  }
}
