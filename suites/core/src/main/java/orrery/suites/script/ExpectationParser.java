package orrery.suites.script;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.suites.script.ScriptLimits.Measure;

/** Reads the {@code expect}, {@code keep} and {@code record} lines. */
final class ExpectationParser {
  private final CaseDraft draft;
  private final ScriptLimits limits;
  private final Consumer<Duration> waits;
  private final ScreenExpectationParser screen;
  private final Map<String, Integer> keptSizes = new HashMap<>();

  ExpectationParser(CaseDraft draft, ScriptLimits limits, Consumer<Duration> waits) {
    this.draft = draft;
    this.limits = limits;
    this.waits = waits;
    this.screen = new ScreenExpectationParser(draft, limits);
  }

  Expectation expect(LineWords words, PictureBlock picture) {
    String what =
        words.oneOf(
            "something to expect",
            "reply",
            "silence",
            "ack",
            "nak",
            "gpo",
            "backlight",
            "brightness",
            "contrast",
            "row",
            "only",
            "screen",
            "dots",
            "blank",
            "solid",
            "lit",
            "distinct",
            "same",
            "different",
            "cursor");
    return switch (what) {
      case "reply" -> reply(words);
      case "silence" -> {
        Duration duration =
            words.take("for") || words.hasNext() ? words.duration() : ReplyCheck.SILENCE;
        waits.accept(duration);
        yield new ReplyCheck.Silence(duration);
      }
      case "ack", "nak" -> execution -> execution.acknowledged(what.equals("ack"));
      case "gpo" -> PinCheck.gpo(gpo(words), Optional.of(words.onOrOff()));
      case "backlight" -> PinCheck.backlight(Optional.of(words.onOrOff()));
      case "brightness" -> PinCheck.brightness(OptionalInt.of(words.integer("a level", 0, 255)));
      default -> screen.expect(what, words, picture);
    };
  }

  Expectation keep(LineWords words) {
    if (words.oneOf("something to keep", "reply", "dots").equals("dots")) {
      DotArea area = DotArea.read(words, draft.profile.glass());
      String name = name(words);
      limits.look(draft.profile.glass(), true);
      draft.keptAreas.put(name, area);
      return ScreenCheck.keep(area, name);
    }
    int count = words.integer("a count of bytes", 1, 0xFFFF);
    String name = name(words);
    limits.spend(Measure.BYTES, count);
    keptSizes.put(name, count);
    return new ReplyCheck.Keep(count, name);
  }

  Expectation record(LineWords words) {
    return switch (words.oneOf(
        "something to record", "reply", "screen", "gpo", "backlight", "brightness")) {
      case "brightness" -> PinCheck.brightness(OptionalInt.empty());
      case "reply" -> ReplyCheck::record;
      case "screen" -> {
        limits.look(draft.profile.glass(), false);
        yield ScreenCheck::record;
      }
      case "gpo" -> PinCheck.gpo(gpo(words), Optional.empty());
      default -> PinCheck.backlight(Optional.empty());
    };
  }

  private Expectation reply(LineWords words) {
    if (words.peek().startsWith("@")) {
      String name = Spelling.keyword(words.next("a name").substring(1));
      Integer size = keptSizes.get(name);
      if (size == null && name.equals("type")) {
        return new ReplyCheck.OwnType();
      }
      if (size == null) {
        throw new BadInput(
            Spelling.unknown(name, "a reply kept earlier in this case", keptSizes.keySet()));
      }
      limits.spend(Measure.BYTES, size);
      return new ReplyCheck.Again(name);
    }
    BytePattern pattern = BytePattern.read(words, limits);
    if (pattern.size() == 0) {
      throw new BadInput("Say which bytes to expect, or write \"expect silence\".");
    }
    Optional<Duration> within =
        words.take("within") ? Optional.of(words.duration()) : Optional.empty();
    within.ifPresent(limits::waits);
    return new ReplyCheck.Next(pattern, within);
  }

  private int gpo(LineWords words) {
    if (draft.profile.gpos() == 0) {
      throw new BadInput("The " + draft.profile.name() + " has no GPO.");
    }
    return words.integer("an output of " + draft.profile.id(), 1, draft.profile.gpos());
  }

  private static String name(LineWords words) {
    words.oneOf("the word due here", "as");
    return Spelling.keyword(words.next("a name"));
  }
}
