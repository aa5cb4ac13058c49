package orrery.rigs.served;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.rigs.rig.Clock;

/** Turns typed lines into moves, at the pace of a real hand. */
final class TypedActions {
  // Longer than the default debounce of 52 ms, and shorter than the wait before a key repeats.
  private static final Duration SHORTEST_PRESS = Duration.ofMillis(150);
  private static final List<String> VERBS =
      List.of("key", "press", "release", "power", "power-cycle", "jumper", "quit", "help");

  private final Profile profile;
  private final Clock clock;
  private final Consumer<BenchAction> module;
  private long keysRestUntil;

  TypedActions(Profile profile, Clock clock, Consumer<BenchAction> module) {
    this.profile = profile;
    this.clock = clock;
    this.module = module;
    keysRestUntil = clock.nanos();
  }

  /** What can be typed for this model. */
  static String help(Profile profile) {
    return (profile.keys().isEmpty() ? "" : "key P, press P, release P, ")
        + "power on|off, power-cycle, "
        + (profile.has(Trait.OVERRIDE_JUMPER) ? "jumper override in|out, " : "")
        + (profile.has(Trait.MEMORY_LOCK_JUMPER) ? "jumper memory-lock in|out, " : "")
        + "quit";
  }

  /** Does what a line says; false if that is to quit. Throws {@link BadInput} for a wrong one. */
  boolean obey(String line) {
    List<String> words = List.of(line.strip().split("\\s+"));
    String verb = Spelling.keyword(words.get(0));
    if (verb.length() == 1 && words.size() == 1 && !profile.keys().isEmpty()) {
      return obey("key " + verb);
    }
    switch (verb + "/" + (words.size() - 1)) {
      case "/0" -> {}
      case "quit/0" -> {
        return false;
      }
      case "key/1" -> {
        key(words.get(1), true);
        key(words.get(1), false);
      }
      case "press/1", "release/1" -> key(words.get(1), verb.equals("press"));
      case "power/1" -> module.accept(new BenchAction.Power(either(words.get(1), "on", "off")));
      case "power-cycle/0" -> {
        module.accept(new BenchAction.Power(false));
        module.accept(new BenchAction.Power(true));
      }
      case "jumper/2" ->
          module.accept(
              BenchAction.Jumper.named(profile, words.get(1), either(words.get(2), "in", "out")));
      default ->
          throw new BadInput(
              (VERBS.contains(verb) ? "" : "\"" + words.get(0) + "\" is not something to do. ")
                  + "Type: "
                  + help(profile));
    }
    return true;
  }

  private void key(String word, boolean down) {
    String code = word.toUpperCase(Locale.ROOT);
    if (code.length() != 1 || !profile.keys().contains(code)) {
      throw new BadInput(
          profile.keys().isEmpty()
              ? "The " + profile.name() + " has no keypad."
              : "\"%s\" is not a key. The keys are %s.".formatted(word, profile.keys()));
    }
    clock.sleepUntil(keysRestUntil);
    module.accept(new BenchAction.Key(code.charAt(0), down));
    keysRestUntil = clock.nanos() + SHORTEST_PRESS.toNanos();
  }

  private static boolean either(String word, String yes, String no) {
    String keyword = Spelling.keyword(word);
    if (!keyword.equals(yes) && !keyword.equals(no)) {
      throw new BadInput("Write %s or %s, not \"%s\".".formatted(yes, no, word));
    }
    return keyword.equals(yes);
  }
}
