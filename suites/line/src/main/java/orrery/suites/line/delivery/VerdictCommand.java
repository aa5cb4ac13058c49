package orrery.suites.line.delivery;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.rigs.host.OutsideCommand;
import orrery.suites.line.history.Attempt;

/**
 * A program that is run on a verdict, with no shell, so that a label's text stays one argument.
 *
 * @param words the program and its arguments, in which {@code {unit}} and the like are filled in
 */
public record VerdictCommand(List<String> words, Path folder) {
  static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Pattern PLACEHOLDER = Pattern.compile("(?<!\\$)\\{([A-Za-z_-]+)}");

  static Optional<VerdictCommand> read(YamlField field, Path folder) {
    if (!field.isPresent()) {
      return Optional.empty();
    }
    if (!field.isList() || field.items().isEmpty()) {
      field.problem("A command is a list, since no shell runs it: [./print-label, \"{unit}\"].");
      return Optional.empty();
    }
    List<String> words = field.items().stream().map(VerdictCommand::word).toList();
    if (words.get(0).isBlank() || PLACEHOLDER.matcher(words.get(0)).find()) {
      field.problem("The first word must name the program, with nothing to fill in.");
    } else if (words.get(0).matches("(?i).*\\.(bat|cmd)")
        && words.stream().anyMatch(word -> PLACEHOLDER.matcher(word).find())) {
      field.problem("Windows runs a batch file in a shell, which could run a label's text too.");
    }
    return Optional.of(new VerdictCommand(words, folder));
  }

  private static String word(YamlField item) {
    if (item.isMapping()) {
      item.problem("Put text that starts with a brace in quotes, like \"{unit}\".");
      return "";
    }
    String word = item.text();
    PLACEHOLDER
        .matcher(word)
        .results()
        .filter(found -> !VerdictFields.TEXT.containsKey(name(found)))
        .forEach(
            found ->
                item.problem(
                    Spelling.unknown(
                        found.group(1), "a field of a verdict", VerdictFields.TEXT.keySet())));
    return word;
  }

  private static String name(MatchResult placeholder) {
    return placeholder.group(1).toLowerCase(Locale.ROOT).replace('-', '_');
  }

  /** Throws {@link RigFailure} if it fails or takes too long. */
  void run(Attempt attempt) {
    Function<MatchResult, String> value =
        found ->
            Matcher.quoteReplacement(
                Objects.requireNonNull(VerdictFields.TEXT.get(name(found))).apply(attempt));
    List<String> filled =
        words.stream().map(word -> PLACEHOLDER.matcher(word).replaceAll(value)).toList();
    new OutsideCommand(filled, folder, TIMEOUT).run();
  }
}
