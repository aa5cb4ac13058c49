package orrery.suites.script;

import java.util.Set;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Token;

/**
 * What a screen that was read as text alone shows of its dots. It can fail a check, not pass it.
 */
final class TextAsDots {
  private static final Set<String> DRAW_NOTHING =
      Set.of(
          "clear",
          "home",
          "set-cursor",
          "cursor-left",
          "cursor-right",
          "wrap-on",
          "wrap-off",
          "scroll-on",
          "scroll-off");

  private final Glass glass;

  // Text leaves out the cursors, and another emulator may draw bars and digits apart from its text.
  private boolean blanksAreDark;

  TextAsDots(Glass glass) {
    this.glass = glass;
    this.blanksAreDark = !glass.graphic();
  }

  /** Notes what the unit is sent. */
  void follow(Token token) {
    blanksAreDark &=
        (token instanceof Token.Text text && text.value() >= ' ' && text.value() <= '~')
            || (token instanceof Token.Call call && DRAW_NOTHING.contains(call.command().name()));
  }

  /** Notes that the unit may have come up with a cursor on. */
  void restarted() {
    blanksAreDark = false;
  }

  /** Whether a character stands in a cell that should be dark, or none where a dot should be on. */
  boolean rulesOut(Screen expected, Screen seen) {
    if (!seen.dots().allUnknown()) {
      return false;
    }
    int width = glass.cellWidth();
    int height = glass.cellHeight();
    for (int row = 0; row < glass.rows(); row++) {
      for (int column = 0; column < glass.columns(); column++) {
        Dots due = expected.dots().crop(column * width, row * height, width, height);
        char cell = seen.rows().get(row).charAt(column);
        if (due.has(Dot.ON) ? isDark(cell) : !due.has(Dot.UNKNOWN) && isLit(cell)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether every cell that an area touches is surely dark. */
  boolean isDark(DotArea area, Screen seen) {
    if (!blanksAreDark || !seen.dots().allUnknown()) {
      return false;
    }
    int left = area.x() / glass.cellWidth();
    int right = (area.x() + area.width() - 1) / glass.cellWidth();
    int top = area.y() / glass.cellHeight();
    int bottom = (area.y() + area.height() - 1) / glass.cellHeight();
    return seen.rows().subList(top, bottom + 1).stream()
        .allMatch(row -> row.substring(left, right + 1).isBlank());
  }

  private boolean isDark(char cell) {
    return blanksAreDark && cell == ' ';
  }

  // A custom character may well be blank, as what is left of an erased bar.
  private static boolean isLit(char cell) {
    return (cell > ' ' && cell <= '~') || cell == CellFont.symbol(CellFont.BLOCK);
  }
}
