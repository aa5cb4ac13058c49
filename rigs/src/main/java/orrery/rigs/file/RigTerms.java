package orrery.rigs.file;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.host.OutsideCommand;

/** Reads the terms that senses, controls and links share: lines, polarity and commands. */
final class RigTerms {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(10);
  private final Map<GpioPin, String> used = new HashMap<>();
  private final Path folder;
  private final String chip;

  /** The level of a line, or the position of a relay, that means "on". */
  private enum Active {
    HIGH,
    LOW
  }

  RigTerms(Path folder, YamlField chip) {
    this.folder = folder;
    this.chip = chip.as(GpioPin::parseChip).orElse(GpioPin.FIRST_CHIP);
  }

  /** A line that must be given, and that nothing else in the file uses. */
  GpioPin pin(YamlField field) {
    Optional<GpioPin> pin = field.required().as(text -> GpioPin.parse(text, chip));
    pin.map(each -> used.putIfAbsent(each, field.place()))
        .ifPresent(
            first -> field.problem("line %s is also used at %s.".formatted(pin.get(), first)));
    return pin.orElse(new GpioPin(chip, 0));
  }

  boolean activeHigh(YamlField part) {
    return part.get("active").choice(Active.class).orElse(Active.HIGH) == Active.HIGH;
  }

  /** The command under a key of a sense or control, with that part's time-out. */
  OutsideCommand program(YamlField part, String key) {
    YamlField command = part.get(key).required();
    List<String> words = command.items().stream().map(YamlField::text).toList();
    if (command.isList() && words.isEmpty()) {
      command.problem("\"" + key + "\" names no program.");
    } else if (!command.isList() && words.size() == 1 && words.get(0).contains(" ")) {
      command.problem(
          "no shell splits a command into words. Write it as a list: [%s]."
              .formatted(words.get(0).strip().replaceAll(" +", ", ")));
    }
    return new OutsideCommand(words, folder, part.get("timeout").positiveDuration(USUAL_TIMEOUT));
  }

  /** A path that must be given, counted from the rig file's folder. */
  Path path(YamlField field) {
    return field.required().as(this::resolve).orElse(folder);
  }

  private Path resolve(String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException e) {
      throw new BadInput("this is not a file's path.");
    }
  }

  /** Notes each of these keys that is given beside one that leaves it no meaning. */
  static void without(YamlField field, String given, String... keys) {
    Arrays.stream(keys)
        .filter(key -> field.get(key).isPresent())
        .forEach(
            key -> field.get(key).problem("\"%s\" does not go with \"%s\".".formatted(key, given)));
  }

  /** Notes each key with nothing after it: its part would be left out without a word. */
  static void noneEmpty(YamlField field) {
    field
        .entries()
        .forEach(
            (key, value) -> {
              if (!value.isPresent()) {
                value.problem("\"" + key + "\" has no value. Give one, or take the line out.");
              }
            });
  }

  /** Whether a value is this one word, such as {@code person}. */
  static boolean is(YamlField field, String word) {
    return !field.isMapping() && !field.isList() && Spelling.keyword(field.text("")).equals(word);
  }

  /** Notes that a value is none of the forms that it may take. */
  static void refuse(YamlField field, String what, List<String> words, String otherForms) {
    String text = field.isMapping() || field.isList() ? "" : field.text("");
    field.problem(
        (text.isEmpty() ? "this" : "\"" + text + "\"")
            + " is not "
            + what
            + ". "
            + Spelling.nearest(text, words)
                .map(near -> "Did you mean \"" + near + "\"?")
                .orElse("Write " + String.join(", ", words) + ", " + otherForms + "."));
  }
}
