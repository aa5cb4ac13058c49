package orrery.rigs.file;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orrery.fixtures.input.Field;
import orrery.fixtures.input.Spelling;
import orrery.rigs.gpio.Pin;
import orrery.rigs.host.Program;

/** Reads the terms that senses, controls and links share: lines, polarity and commands. */
final class Terms {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(10);
  private final Map<Pin, String> used = new HashMap<>();
  private final Path folder;
  private final int chip;

  /** The level of a line, or the position of a relay, that means "on". */
  private enum Active {
    HIGH,
    LOW
  }

  Terms(Path folder, Field chip) {
    this.folder = folder;
    this.chip = chip.as(Pin::parseChip).orElse(0);
  }

  /** A line that must be given, and that nothing else in the file uses. */
  Pin pin(Field field) {
    Optional<Pin> pin = field.required().as(text -> Pin.parse(text, chip));
    pin.map(each -> used.putIfAbsent(each, field.place()))
        .ifPresent(
            first -> field.problem("line %s is also used at %s.".formatted(pin.get(), first)));
    return pin.orElse(new Pin(chip, 0));
  }

  boolean activeHigh(Field part) {
    return part.get("active").choice(Active.class).orElse(Active.HIGH) == Active.HIGH;
  }

  /** The command under a key of a sense or control, with that part's time-out. */
  Program program(Field part, String key) {
    Field command = part.get(key).required();
    List<String> words = command.items().stream().map(Field::text).toList();
    if (command.isList() && words.isEmpty()) {
      command.problem("\"" + key + "\" names no program.");
    } else if (!command.isList() && words.size() == 1 && words.get(0).contains(" ")) {
      command.problem(
          "no shell splits a command into words. Write it as a list: [%s]."
              .formatted(words.get(0).strip().replaceAll(" +", ", ")));
    }
    return new Program(words, folder, positive(part.get("timeout"), USUAL_TIMEOUT));
  }

  static Duration positive(Field field, Duration absent) {
    Duration duration = field.duration(absent);
    if (duration.isZero()) {
      field.problem("this time must be more than 0.");
    }
    return duration;
  }

  /** Notes each of these keys that is given beside one that leaves it no meaning. */
  static void without(Field field, String given, String... keys) {
    Arrays.stream(keys)
        .filter(key -> field.get(key).isPresent())
        .forEach(
            key -> field.get(key).problem("\"%s\" does not go with \"%s\".".formatted(key, given)));
  }

  /** Notes each key with nothing after it: its part would be left out without a word. */
  static void noneEmpty(Field field) {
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
  static boolean is(Field field, String word) {
    return !field.isMapping() && !field.isList() && Spelling.keyword(field.text("")).equals(word);
  }

  /** Notes that a value is none of the forms that it may take. */
  static void refuse(Field field, String what, List<String> words, String otherForms) {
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
