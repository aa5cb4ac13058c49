package orrery.rigs.screen;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;

/**
 * Reads text from dots. A cell is a character only if every dot is sure and matches one of that
 * character's known shapes, so a wrong dot never passes as a difference of font.
 */
public final class TextReader {
  /** Beyond this many dots from every glyph, a cell holds no character of any likely font. */
  private static final int NO_LIKENESS = 12;

  private final Glass glass;
  private final List<Glyph> glyphs = new ArrayList<>();
  private final boolean learned;

  /** One shape of a character, and its usual shape, a bit for each dot. */
  private record Glyph(char symbol, long dots, long usual) {}

  public TextReader(Profile profile) {
    glass = profile.glass();
    CellFont font = CellFont.of(profile.glyphs());
    learned = IntStream.rangeClosed('!', '}').allMatch(profile.glyphs()::containsKey);
    Set<Long> taken = new HashSet<>();
    IntStream.rangeClosed(' ', CellFont.BLOCK)
        .filter(font::defines)
        .forEach(code -> add(code, font.glyph(code), font, taken));
    IntStream.rangeClosed('!', '~')
        .forEach(
            code ->
                font.shapes(code, glass.look()).stream()
                    .skip(1)
                    .forEach(s -> add(code, s, font, taken)));
  }

  private void add(int code, Dots shape, CellFont font, Set<Long> taken) {
    long dots = pack((x, y) -> shape.at(x, y) == Dot.ON);
    if (taken.add(dots)) {
      glyphs.add(
          new Glyph(
              CellFont.symbol(code), dots, pack((x, y) -> font.glyph(code).at(x, y) == Dot.ON)));
    }
  }

  /** The rows of text. A dot that is known to be faulty is never put down to the font. */
  public List<String> read(Dots dots, DotSet faulty) {
    List<String> rows = new ArrayList<>();
    for (Cell cell : Cell.all(glass)) {
      if (cell.column() == 0) {
        rows.add("");
      }
      char symbol = symbol(cell.of(dots), (x, y) -> faulty.has(cell.left() + x, cell.top() + y));
      rows.set(cell.row(), rows.get(cell.row()) + symbol);
    }
    return rows;
  }

  /** Whether a cell's bottom row is lit from side to side, as by the underline cursor. */
  static boolean isUnderlined(Dots cell) {
    return cell.rows().get(cell.height() - 1).chars().allMatch(dot -> dot == Dot.ON.symbol());
  }

  private char symbol(Dots cell, DotSet faulty) {
    if (cell.width() < CellFont.WIDTH || cell.height() < CellFont.HEIGHT) {
      return Screen.UNKNOWN;
    }
    Dots spacing = cell.with(0, 0, Dots.filled(CellFont.WIDTH, CellFont.HEIGHT, Dot.OFF));
    if (spacing.has(Dot.ON)) {
      return Screen.GRAPHIC;
    }
    long on = pack((x, y) -> cell.at(x, y) == Dot.ON);
    long unsure = pack((x, y) -> cell.at(x, y) == Dot.UNKNOWN);
    long hidden =
        !glass.graphic() && isUnderlined(cell) ? pack((x, y) -> y == CellFont.HEIGHT - 1) : 0;
    if (unsure != 0 || spacing.has(Dot.UNKNOWN)) {
      return Screen.UNKNOWN;
    }
    Glyph nearest =
        Collections.min(
            glyphs, Comparator.comparingInt(glyph -> Long.bitCount((glyph.dots ^ on) & ~hidden)));
    long differing = (nearest.dots ^ on) & ~hidden;
    if (((nearest.usual ^ on) & ~hidden & pack(faulty)) != 0) {
      return Screen.GRAPHIC;
    }
    if (differing == 0) {
      boolean alone =
          glyphs.stream()
              .noneMatch(
                  other -> other.symbol != nearest.symbol && ((other.dots ^ on) & ~hidden) == 0);
      return alone ? nearest.symbol : Screen.UNKNOWN;
    }
    boolean noFontExplains =
        learned || Long.bitCount(differing) > NO_LIKENESS || Long.bitCount(on & ~hidden) == 1;
    return noFontExplains ? Screen.GRAPHIC : Screen.UNKNOWN;
  }

  private static long pack(DotSet choice) {
    long packed = 0;
    for (int i = 0; i < CellFont.WIDTH * CellFont.HEIGHT; i++) {
      packed = packed << 1 | (choice.has(i % CellFont.WIDTH, i / CellFont.WIDTH) ? 1 : 0);
    }
    return packed;
  }
}
