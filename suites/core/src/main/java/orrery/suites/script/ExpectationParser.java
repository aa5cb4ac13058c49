package orrery.suites.script;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;

/** Reads the {@code expect}, {@code keep} and {@code record} lines. */
final class ExpectationParser {
  private static final Duration SILENCE = Duration.ofMillis(60);

  private ExpectationParser() {}

  static Expectation expect(LineWords words, PictureBlock picture, CaseDraft draft) {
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
      case "reply" -> reply(words, draft);
      case "silence" -> {
        Duration duration = words.take("for") || words.hasNext() ? words.duration() : SILENCE;
        draft.waits(duration);
        yield new ReplyCheck.Silence(duration);
      }
      case "ack", "nak" -> performance -> performance.acknowledged(what.equals("ack"));
      case "gpo" -> PinCheck.gpo(gpo(words, draft), Optional.of(words.onOrOff()));
      case "backlight" -> PinCheck.backlight(Optional.of(words.onOrOff()));
      case "brightness" -> PinCheck.brightness(OptionalInt.of(words.integer("a level", 0, 255)));
      default -> ScreenExpectationParser.expect(what, words, picture, draft);
    };
  }

  static Expectation keep(LineWords words, CaseDraft draft) {
    if (words.oneOf("something to keep", "reply", "dots").equals("dots")) {
      DotArea area = DotArea.read(words, draft.profile.glass());
      String name = name(words);
      draft.keptAreas.put(name, area);
      return ScreenCheck.keep(area, name);
    }
    int count = words.integer("a count of bytes", 1, 0xFFFF);
    String name = name(words);
    draft.keptReplies.add(name);
    return new ReplyCheck.Keep(count, name);
  }

  static Expectation record(LineWords words, CaseDraft draft) {
    return switch (words.oneOf(
        "something to record", "reply", "screen", "gpo", "backlight", "brightness")) {
      case "brightness" -> PinCheck.brightness(OptionalInt.empty());
      case "reply" -> ReplyCheck::record;
      case "screen" -> ScreenCheck::record;
      case "gpo" -> PinCheck.gpo(gpo(words, draft), Optional.empty());
      default -> PinCheck.backlight(Optional.empty());
    };
  }

  private static Expectation reply(LineWords words, CaseDraft draft) {
    if (words.peek().startsWith("@")) {
      String name = Spelling.keyword(words.next("a name").substring(1));
      if (!draft.keptReplies.contains(name)) {
        throw new BadInput(
            Spelling.unknown(name, "a reply kept earlier in this case", draft.keptReplies));
      }
      return new ReplyCheck.Again(name);
    }
    BytePattern pattern = BytePattern.read(words);
    if (pattern.size() == 0) {
      throw new BadInput("Say which bytes to expect, or write \"expect silence\".");
    }
    Optional<Duration> within =
        words.take("within") ? Optional.of(words.duration()) : Optional.empty();
    return new ReplyCheck.Next(pattern, within);
  }

  private static int gpo(LineWords words, CaseDraft draft) {
    return words.integer("an output of " + draft.profile.id(), 1, draft.profile.gpos());
  }

  private static String name(LineWords words) {
    words.oneOf("the word due here", "as");
    return Spelling.keyword(words.next("a name"));
  }
}
