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
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;

/** The values that {@code {name}} and {@code {name*5-1}} stand for. Other braces stay text. */
record Variables(Map<String, String> values) {
  private static final Pattern BRACES = Pattern.compile("\\{([\\w +*/-]{1,80})}");
  private static final Pattern TERM = Pattern.compile("([-+*/]?) *(\\w+) *");

  static Variables of(Profile profile) {
    Glass glass = profile.glass();
    return new Variables(
        Map.of(
            "columns", String.valueOf(glass.columns()),
            "rows", String.valueOf(glass.rows()),
            "width", String.valueOf(glass.width()),
            "height", String.valueOf(glass.height()),
            "gpos", String.valueOf(profile.gpos()),
            "type", "0x" + Bytes.of(profile.type())));
  }

  Variables with(List<String> names, List<String> row) {
    Map<String, String> more = new HashMap<>(values);
    for (int i = 0; i < names.size(); i++) {
      more.put(names.get(i), row.get(i));
    }
    return new Variables(more);
  }

  ScriptLine fill(ScriptLine line) {
    if (line.text().indexOf('{') < 0) {
      return line;
    }
    String text =
        BRACES
            .matcher(line.text())
            .replaceAll(
                found -> Matcher.quoteReplacement(value(found.group(1)).orElse(found.group())));
    if (text.length() > UserText.LARGEST) {
      throw new BadInput("This line grows beyond the limit of a file.");
    }
    return new ScriptLine(line.file(), line.number(), text);
  }

  private Optional<String> value(String expression) {
    if (values.containsKey(expression)) {
      return Optional.of(values.get(expression));
    }
    if (TERM.matcher(expression).results().noneMatch(term -> values.containsKey(term.group(2)))) {
      return Optional.empty();
    }
    long sum = 0;
    long product = 0;
    for (Matcher term = TERM.matcher(expression); term.find(); ) {
      long value =
          Quantities.integer(values.getOrDefault(term.group(2), term.group(2)), 0, 1_000_000);
      switch (term.group(1)) {
        case "*" -> product *= value;
        case "/" -> {
          if (value == 0) {
            throw new BadInput("{" + expression + "} divides by zero.");
          }
          product /= value;
        }
        default -> {
          sum += product;
          product = term.group(1).equals("-") ? -value : value;
        }
      }
    }
    return Optional.of(String.valueOf(sum + product));
  }
}
