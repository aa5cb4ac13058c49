package orrery.rigs.camera;

import java.util.Map;
import java.util.Random;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;

/** Kinds of screen to photograph. */
public enum Sample {
  TEXT,
  BLANK,
  ONE_WORD,
  ALL_ON,
  SPECKLE,
  ONE_DOT,
  BOXES;

  public Dots dots(Glass glass, Random random) {
    Dots blank = Dots.filled(glass.width(), glass.height(), Dot.OFF);
    Dot on = Dot.ON;
    return switch (this) {
      case TEXT -> letters(blank, glass, 0, glass.columns() * glass.rows(), random);
      case BLANK -> blank;
      case ONE_WORD ->
          letters(
              blank,
              glass,
              random.nextInt(glass.columns() * glass.rows() - 5),
              1 + random.nextInt(5),
              random);
      case ALL_ON -> Dots.filled(glass.width(), glass.height(), on);
      case SPECKLE ->
          Dots.paint(glass.width(), glass.height(), (x, y) -> Dot.of(random.nextBoolean()));
      case ONE_DOT ->
          blank.with(
              random.nextInt(glass.width()), random.nextInt(glass.height()), Dots.filled(1, 1, on));
      case BOXES -> box(box(blank, random), random);
    };
  }

  private static Dots box(Dots dots, Random random) {
    int x = random.nextInt(dots.width() / 2);
    int y = random.nextInt(dots.height() / 2);
    return dots.with(
        x,
        y,
        Dots.filled(
            1 + random.nextInt(dots.width() - x), 1 + random.nextInt(dots.height() - y), Dot.ON));
  }

  private static Dots letters(Dots blank, Glass glass, int first, int count, Random random) {
    Dots dots = blank;
    for (int i = first; i < first + count; i++) {
      Dots glyph = CellFont.of(Map.of()).glyph(random.nextInt('!', '~'));
      dots =
          dots.with(
              i % glass.columns() * glass.cellWidth(),
              i / glass.columns() * glass.cellHeight(),
              glyph);
    }
    return dots;
  }
}
