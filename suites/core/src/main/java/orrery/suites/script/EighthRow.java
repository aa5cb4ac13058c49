package orrery.suites.script;

import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/**
 * The lowest row of dots in each cell of a VFD, whose manual says "5 x 7 with underline". It may be
 * five dots, one bar or missing, so all that is sure is that it stays dark if no dot is driven.
 */
final class EighthRow {
  private static final String DARK = ".".repeat(CellFont.WIDTH);

  private EighthRow() {}

  static boolean isOpenOn(Glass glass) {
    return glass.look() == Glass.Look.FLUORESCENT && !glass.graphic();
  }

  /** The expected screen, with what is open about the eighth rows made unknown. */
  static Screen leftOpen(Screen expected) {
    Dots dots = expected.dots();
    return expected.withDots(
        0,
        0,
        Dots.paint(
            dots.width(),
            dots.height(),
            (x, y) ->
                (y + 1) % CellFont.HEIGHT != 0
                        || dots.rows().get(y).startsWith(DARK, x - x % CellFont.WIDTH)
                    ? dots.at(x, y)
                    : Dot.UNKNOWN));
  }
}
