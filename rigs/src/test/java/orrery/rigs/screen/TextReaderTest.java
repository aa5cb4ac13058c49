package orrery.rigs.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;

class TextReaderTest {
  private static final Profile ONE_CELL =
      Profiles.load("lcd2041").with("glass: {columns: 1, rows: 1}");
  private static final CellFont FONT = CellFont.of(Map.of());
  private static final String POINTED_A = "..#.. .#.#. #...# #...# ##### #...# #...# .....";
  private static final String SERIF_J = "..### ...#. ...#. ...#. ...#. #..#. ###.. .....";

  private static char read(TextReader textReader, Dots cell) {
    return textReader.read(cell, (x, y) -> false).get(0).charAt(0);
  }

  private static Dots glyph(String rows) {
    return new Dots(List.of(rows.split(" ")));
  }

  private static Dots flipped(Dots dots, int i) {
    return dots.with(i % 5, i / 5, Dots.filled(1, 1, Dot.of(dots.at(i % 5, i / 5) == Dot.OFF)));
  }

  @Test
  void readsEveryKnownShapeAndNoneWithOneWrongDot() {
    TextReader reader = new TextReader(ONE_CELL);
    for (char code = ' '; code <= '~'; code++) {
      for (Dots shape : FONT.shapes(code, ONE_CELL.glass().look())) {
        assertThat(read(reader, shape)).isEqualTo(code);
        assertThat(FONT.rulesOut(code, shape)).isFalse();
        for (int i = 0; i < 40; i++) {
          Dots other = flipped(shape, i);
          char symbol = read(reader, other);
          if (symbol != Screen.UNKNOWN && symbol != Screen.GRAPHIC) {
            assertThat(FONT.shapes(CellFont.code(symbol).orElseThrow(), ONE_CELL.glass().look()))
                .contains(other);
          }
        }
      }
    }
  }

  @Test
  void unknownShapeIsNoCharacterButRulesOutDistantOnes() {
    TextReader reader = new TextReader(ONE_CELL);
    assertThat(read(reader, glyph(POINTED_A))).isEqualTo('A');
    assertThat(read(reader, glyph(SERIF_J))).isEqualTo(Screen.UNKNOWN);
    assertThat(FONT.rulesOut('J', glyph(SERIF_J))).isFalse();
    assertThat(FONT.rulesOut('K', glyph(SERIF_J))).isTrue();
    assertThat(FONT.rulesOut(' ', glyph(SERIF_J))).isTrue();
    assertThat(FONT.rulesOut('K', Dots.filled(5, 8, Dot.UNKNOWN))).isFalse();
    assertThat(read(reader, flipped(FONT.glyph(' '), 12))).isEqualTo(Screen.GRAPHIC);
  }

  @Test
  void learnedGlyphsMustMatchExactly() {
    TextReader textReader = new TextReader(ONE_CELL.with("glyphs: {0x41: \"" + POINTED_A + "\"}"));
    assertThat(read(textReader, glyph(POINTED_A))).isEqualTo('A');
    assertThat(read(textReader, flipped(glyph(POINTED_A), 0))).isNotEqualTo('A');
    assertThat(read(textReader, FONT.glyph('A'))).isNotEqualTo('A');
  }
}
