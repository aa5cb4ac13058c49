package orrery.suites.measure.framing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.ScreenSense;
import orrery.suites.bench.Bench;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.HarmlessArguments;

/**
 * Counts a command's parameters by sending letters where one may be due, and seeing which is the
 * first to be printed. Whatever the unit makes of them, letters start no command.
 */
final class CountByScreen {
  /** Two blanks before the letters, a step of the cursor, and the cell that would scroll. */
  private static final int SPARE_COLUMNS = 4;

  private static final int MOST_LOOKS = 12;
  private static final int LONG_FILLER = 320;
  private static final Bytes BLANKS = Bytes.text("  ");
  private static final String UNSURE = "the letters on the screen could not be made out";

  private final Bench bench;
  private final ScreenSense eye;
  private final Command command;
  private final Bytes arguments;
  private final Bytes reset;
  private final Bytes relight;
  private final MarkerLetters letters;
  private int filler = SafeBytes.HALF_COMMAND;
  private boolean unsure;
  private boolean misled;

  private CountByScreen(Bench bench, ScreenSense eye, Command command) {
    this.bench = bench;
    this.eye = eye;
    this.command = command;
    Profile profile = bench.profile();
    arguments = HarmlessArguments.of(command, profile, 0, profile.baud(), profile.address());
    reset = reset(profile, command);
    relight = relight(profile, command);
    letters =
        MarkerLetters.unlike(
            Bytes.join(List.of(FramingCases.start(command), arguments, reset, relight, toCorner())),
            profile.commands(),
            Math.max(2, profile.glass().columns() - SPARE_COLUMNS));
  }

  static FramingResult count(Bench bench, Command command) {
    Optional<ScreenSense> eye = bench.rig().senses().screen();
    if (eye.isEmpty()) {
      return new FramingResult.Unseen(
          "the unit does not reply, and this rig cannot see its screen");
    }
    if (command.hazard() != Hazard.VOLATILE) {
      throw bench.skip("a unit that does not reply is sent nothing that it would store");
    }
    return new CountByScreen(bench, eye.get(), command).count();
  }

  private FramingResult count() {
    int length = command.length();
    boolean fewer = length > 0 && printsFirstLetterAfter(length - 1);
    if (printsFirstLetterAfter(length) && !fewer && !unsure) {
      return FramingResult.exactly(length);
    }
    // Another command, such as one that prepared the unit, may have taken some of those bytes.
    bench.note("the letters were not as due: counting again, with the unit brought into step");
    filler = LONG_FILLER;
    unsure = false;
    FramingResult result =
        firstLetter(Bytes.EMPTY).equals(OptionalInt.of(0))
            ? countInStep()
            : new FramingResult.Unseen(
                unsure ? UNSURE : "even with no command, the letters do not show as sent");
    endAnyCommand(LONG_FILLER);
    if (result.equals(FramingResult.exactly(length))) {
      bench.add(
          Check.of(
              Sense.SCREEN,
              Verdict.RECORDED,
              "count without bringing the unit into step first",
              "",
              "the letters did not show as due"));
    }
    return result;
  }

  private FramingResult countInStep() {
    int length = command.length();
    boolean oneFewer = length > 0 && printsFirstLetterAfter(length - 1);
    boolean maybeFewer = unsure;
    // From the fewest up, since many surplus parameters push the letters off a small screen.
    for (int count = 0; count < length - 1; count++) {
      if (printsFirstLetterAfter(count)) {
        return upTo(count);
      }
    }
    if (oneFewer) {
      return upTo(length - 1);
    }
    unsure = false;
    FramingResult result = countFrom(length);
    return unsure || (maybeFewer && result.equals(FramingResult.exactly(length)))
        ? new FramingResult.Unseen(UNSURE)
        : result;
  }

  private FramingResult countFrom(int least) {
    int count = least;
    for (int look = 0; look < MOST_LOOKS && !unsure; look++) {
      OptionalInt taken = firstLetter(commandWith(count));
      if (taken.isPresent()) {
        return FramingResult.exactly(count + taken.getAsInt());
      }
      count += letters.reach();
    }
    return firstLetter(commandWith(least).plus(toCorner())).isPresent()
        ? new FramingResult.Unseen("text after this command shows only once the cursor is set")
        : new FramingResult.Counted(ByteCount.moreThan(count - 1));
  }

  /** The count of a command that printed the first letter after so many bytes. */
  private FramingResult upTo(int count) {
    return new FramingResult.Counted(unsure ? ByteCount.orFewer(count) : ByteCount.exactly(count));
  }

  /** A letter may be out of range as a parameter, so nothing but the first one's fate counts. */
  private boolean printsFirstLetterAfter(int count) {
    return firstLetter(commandWith(count)).equals(OptionalInt.of(0));
  }

  private Bytes commandWith(int count) {
    return FramingCases.start(command)
        .plus(arguments.plus(SafeBytes.filler(count)).slice(0, count));
  }

  /** Sends the letters behind some bytes, and gives the place of the first that is printed. */
  private OptionalInt firstLetter(Bytes ahead) {
    if (misled) {
      // The last trial's letters may have set a font, margins or the start of the next line.
      bench.send(SafeBytes.filler(filler).plus(commandWith(command.length())));
    }
    misled = !ahead.isEmpty() && ahead.size() < 2 + command.length();
    endAnyCommand(filler);
    bench.send(Bytes.join(List.of(reset, ahead, letters.bytes(), relight)));
    bench.settle();
    Glass glass = bench.profile().glass();
    // On a graphic display, what a command draws can cover a letter.
    char drawn = glass.graphic() ? Screen.UNKNOWN : Screen.GRAPHIC;
    Optional<String> text =
        eye.read(glass)
            .map(screen -> String.join("", screen.rows()).replace(Screen.GRAPHIC, drawn));
    unsure |= text.map(letters::mayBeHiddenIn).orElse(true);
    bench.note("the screen shows \"" + text.orElse("").strip() + "\"");
    return letters.firstIn(text.orElse(""));
  }

  private void endAnyCommand(int count) {
    bench.send(SafeBytes.filler(count));
    bench.settle();
  }

  private Bytes toCorner() {
    CommandTable commands = bench.profile().commands();
    return commands.has("set-cursor") ? commands.bytes("set-cursor", 1, 1) : commands.bytes("home");
  }

  /**
   * Empties the first row without the command under test. Blanks follow each command, for one that
   * takes a byte too many, and to give the cursor room to step back.
   */
  private static Bytes reset(Profile profile, Command tested) {
    Bytes home = profile.commands().bytes("home").plus(BLANKS);
    Bytes clear = profile.commands().bytes("clear").plus(BLANKS);
    return switch (tested.name()) {
      case "home" -> clear;
      case "clear" ->
          home.plus(BLANKS.repeat(Math.max(0, profile.glass().columns() - 3) / 2)).plus(home);
      default -> clear.plus(home);
    };
  }

  /** What makes the letters visible again after a command that may have dimmed them. */
  private static Bytes relight(Profile profile, Command tested) {
    if (!tested.name().matches(".*(backlight|brightness|contrast|opcode).*")) {
      return Bytes.EMPTY;
    }
    List<Bytes> calls = new ArrayList<>();
    for (Token token : new Decoder(profile.commands()).accept(profile.prepare())) {
      if (token instanceof Token.Call call
          && call.command().name().matches("backlight-on|set-(brightness|contrast)")) {
        calls.add(FramingCases.start(call.command()).plus(call.arguments()));
      }
    }
    return Bytes.join(calls);
  }
}
