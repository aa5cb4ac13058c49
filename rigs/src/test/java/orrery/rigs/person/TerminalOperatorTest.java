package orrery.rigs.person;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profiles;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.ScreenSense.Judged;

class TerminalOperatorTest {
  private static final Glass GLASS = Profiles.load("lcd2041").glass();
  private static final Screen HELLO = Screen.unknown(GLASS).withRow(2, "Hello");
  private final StringWriter shown = new StringWriter();

  private Person typing(String input) {
    return new Person(
        new TerminalOperator(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintWriter(shown)));
  }

  @ParameterizedTest
  @CsvSource({"y, HOLDS", "' YES ', HOLDS", "n, DIFFERS", "u, UNSURE", "|maybe|n, DIFFERS"})
  void takesOnlyTypedAnswers(String lines, Match match) {
    assertThat(typing(lines.replace('|', '\n') + "\n").screen(GLASS).look(HELLO))
        .isEqualTo(new Judged(match));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n\n"})
  void endOfInputIsNoAnswer(String input) {
    assertThatThrownBy(() -> typing(input).screen(GLASS).look(HELLO))
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining("the input ended");
  }

  @Test
  void endOfInputDoesNotCarryOutAnInstruction() {
    assertThatThrownBy(() -> typing("").control("Plug it in.", "Pull it out.").set(false))
        .hasMessageContaining("Nobody answered \"Pull it out.\"");
  }

  @Test
  void drawsTheTextTheDotsThatMatterAndTheCursor() {
    Screen expected =
        HELLO
            .withDots(8, 0, new Dots(List.of("#..#", ".##.")))
            .withCursor(new Cursor(true, false, 6, 2));
    typing("y\n").screen(GLASS).look(expected);

    assertThat(shown.toString().lines().map(String::strip))
        .containsSubsequence(
            "┌────────────────────┐",
            "│░░░░░░░░░░░░░░░░░░░░│",
            "│Hello               │",
            "Column 2 to 3, row 1:",
            "│░░░█· ·█░░░│",
            "│░░░·█ █·░░░│",
            "░ may be anything.",
            "An underline as the cursor, at column 6, row 2.");
  }

  @Test
  void drawsGraphicDotsWithoutGaps() {
    Glass graphic = Profiles.load("glk12232").glass();
    Screen expected = Screen.unknown(graphic).withDots(115, 30, new Dots(List.of("#.....#")));
    typing("y\n").screen(graphic).look(expected);

    assertThat(shown.toString()).contains("Dots 115 to 121 across and 30 down", "│█·····█│");
  }

  @Test
  void nobodyCanPassContrastByEye() {
    ScreenSense eye = typing("y\nn\n").screen(GLASS);

    assertThat(eye.look(Screen.unknown(GLASS).withContrast(9))).isEqualTo(new Judged(Match.UNSURE));
    assertThat(shown.toString()).isEmpty();
    assertThat(eye.look(HELLO.withContrast(9))).isEqualTo(new Judged(Match.UNSURE));
    assertThat(eye.look(HELLO.withContrast(9))).isEqualTo(new Judged(Match.DIFFERS));
  }
}
