package orrery.rigs.screen;

import java.util.ArrayList;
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

/** Reads text from dots: exactly in a font that was learned, and else by the nearest glyph. */
public final class TextReader {
  /** The most dots by which a unit's own shape for a character is taken to differ from ours. */
  private static final int MOST_APART = 4;

  /** Beyond this many dots from every glyph, a cell holds no character of any likely font. */
  private static final int NO_LIKENESS = 12;

  private final Glass glass;
  private final List<Glyph> glyphs = new ArrayList<>();
  private final boolean learned;

  private record Glyph(char symbol, long dots, boolean exact) {}

  public TextReader(Profile profile) {
    glass = profile.glass();
    CellFont font = CellFont.of(profile.glyphs());
    learned = IntStream.rangeClosed('!', '}').allMatch(profile.glyphs()::containsKey);
    Set<Long> taken = new HashSet<>();
    for (int code = ' '; code <= CellFont.BLOCK; code++) {
      Dots glyph = font.glyph(code);
      long dots = pack((x, y) -> glyph.at(x, y) == Dot.ON);
      if (font.defines(code) && taken.add(dots)) {
        boolean exact = code == ' ' || code > '~' || profile.glyphs().containsKey(code);
        glyphs.add(new Glyph(CellFont.symbol(code), dots, exact));
      }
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
    List<Glyph> nearest = new ArrayList<>(glyphs);
    nearest.sort(Comparator.comparingInt(glyph -> Long.bitCount((glyph.dots ^ on) & ~hidden)));
    Glyph best = nearest.get(0);
    long differing = (best.dots ^ on) & ~hidden;
    int apart = Long.bitCount(differing);
    int next = Long.bitCount((nearest.get(1).dots ^ on) & ~hidden);
    if (apart == 0) {
      return next > 0 ? best.symbol : Screen.UNKNOWN;
    }
    if (learned
        || apart > NO_LIKENESS
        || (differing & pack(faulty)) != 0
        || Long.bitCount(on & ~hidden) == 1) {
      return Screen.GRAPHIC;
    }
    boolean near = apart <= Math.min(MOST_APART, Long.bitCount(best.dots) / 4);
    return !best.exact && near && next >= 2 * apart + 2 ? best.symbol : Screen.UNKNOWN;
  }

  private static long pack(DotSet choice) {
    long packed = 0;
    for (int i = 0; i < CellFont.WIDTH * CellFont.HEIGHT; i++) {
      packed = packed << 1 | (choice.has(i % CellFont.WIDTH, i / CellFont.WIDTH) ? 1 : 0);
    }
    return packed;
  }
}
