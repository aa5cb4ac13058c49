package orrery.rigs.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

class DumpedScreenTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final Screen ANY = Screen.unknown(LCD.glass());
  private static final String HELLO =
      "%-20s\n%-20s\n%-20s\n%20s\n".formatted("Hello", "#.#.", "", "é⓪end");
  private static final Dots LETTER =
      Dots.filled(100, 32, Dot.OFF).with(0, 0, CellFont.of(LCD.glyphs()).glyph('H'));
  @TempDir private Path folder;

  /** Looks at a file whose content is a function of the virtual time in milliseconds. */
  private Screen look(Screen expected, LongFunction<byte[]> content) {
    Path file = folder.resolve("screen");
    Clock clock =
        new Clock() {
          private long now;

          @Override
          public long nanos() {
            return now;
          }

          @Override
          public void sleepUntil(long nanos) {
            now = nanos;
            try {
              Files.write(file, content.apply(now / 1_000_000));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }

          @Override
          public boolean await(BooleanSupplier condition, Duration atMost) {
            return condition.getAsBoolean();
          }
        };
    DumpSource source = new DumpSource.FromFile(file, Duration.ofSeconds(1));
    return new DumpedScreen(source, Duration.ofMillis(100), Duration.ofSeconds(1), LCD, clock)
        .look(expected)
        .screen();
  }

  private static byte[] utf8(Object text) {
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void textSettlesRowsButNeitherDotsNorCursors() {
    Screen seen = look(ANY, ms -> utf8(ms < 100 ? "old\n\n\n\n" : HELLO));

    assertThat(seen.rows()).isEqualTo(HELLO.lines().toList());
    assertThat(ANY.withDots(0, 16, Dots.filled(5, 8, Dot.OFF)).match(seen)).isEqualTo(Match.UNSURE);
    assertThat(ANY.withCursor(Cursor.NONE).match(seen)).isEqualTo(Match.UNSURE);
  }

  @Test
  void readsTheFormsInWhichProgramsSaveText() {
    Screen plain = look(ANY, ms -> utf8(HELLO));

    assertThat(look(ANY, ms -> utf8("\uFEFF" + HELLO.replace("\n", "\r\n")))).isEqualTo(plain);
    assertThat(look(ANY, ms -> utf8(HELLO.replaceAll(" +\n", "\n") + "\n"))).isEqualTo(plain);
    assertThat(look(ANY, ms -> utf8(HELLO.stripTrailing()))).isEqualTo(plain);
    assertThat(look(ANY, ms -> ("\uFEFF" + HELLO).getBytes(StandardCharsets.UTF_16LE)))
        .isEqualTo(plain);
    assertThat(look(ANY, ms -> HELLO.getBytes(StandardCharsets.UTF_16))).isEqualTo(plain);
    assertThat(look(ANY, ms -> new byte[] {0, 'a', -1, 10, 10, 10, 10}).rows().get(0))
        .startsWith("⓪a█ ");
  }

  @Test
  void noPartOfFileIsTakenForTheWhole() {
    for (String whole : new String[] {HELLO, LETTER + "\n"}) {
      for (int length = 0; length < whole.length() - 1; length++) {
        assertThat(ScreenDump.parse(whole.substring(0, length), LCD.glass()))
            .isInstanceOf(ScreenDump.Misshapen.class);
      }
    }
    assertThat(look(ANY, ms -> utf8(ms < 600 ? HELLO.substring(0, 70) : HELLO)).rows())
        .isEqualTo(HELLO.lines().toList());
  }

  @Test
  void waitsForTwoEqualReadings() {
    assertThat(look(ANY, ms -> utf8(Math.min(ms, 400) + "\n\n\n\n")).rows().get(0))
        .startsWith("400");
    assertThatThrownBy(() -> look(ANY, ms -> utf8(ms + "\n\n\n\n")))
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining("kept changing");
  }

  @Test
  void screenOfAnotherSizeIsRigFault() {
    assertThatThrownBy(() -> look(ANY, ms -> utf8(("x".repeat(24) + "\n").repeat(2))))
        .isInstanceOf(RigFailure.class)
        .hasMessageContainingAll("2 lines of up to 24 characters", "4 lines of 20 characters");
  }

  @Test
  void dotsGiveTextAndBothCursors() {
    Screen asked = ANY.withCursor(Cursor.NONE);
    Dots block = LETTER.with(0, 0, Dots.filled(5, 8, Dot.ON));
    Dots underline = LETTER.with(5, 7, Dots.filled(5, 1, Dot.ON));

    assertThat(look(asked, ms -> utf8(LETTER)).cursor()).isEqualTo(Cursor.NONE);
    assertThat(look(asked, ms -> utf8(underline)).cursor())
        .isEqualTo(new Cursor(true, false, 2, 1));
    Screen blinking = look(ANY, ms -> utf8(ms / 400 % 2 == 0 ? block : LETTER));
    assertThat(blinking.cursor()).isEqualTo(new Cursor(false, true, 1, 1));
    assertThat(blinking.dots()).isEqualTo(LETTER);
    assertThat(blinking.rows().get(0)).startsWith("H ");
  }
}
