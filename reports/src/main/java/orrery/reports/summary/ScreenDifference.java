package orrery.reports.summary;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Spelling;

/** Where two screens differ. What either leaves unknown is no difference. */
public final class ScreenDifference {
  private ScreenDifference() {}

  public static boolean cellDiffers(Screen one, Screen other, int column, int row) {
    char a = one.rows().get(row).charAt(column);
    char b = other.rows().get(row).charAt(column);
    // A camera sees a custom character's dots, but not which slot they come from.
    boolean unnamed = (a == Screen.GRAPHIC && b > '~') || (b == Screen.GRAPHIC && a > '~');
    return a != b && a != Screen.UNKNOWN && b != Screen.UNKNOWN && !unnamed;
  }

  public static boolean dotDiffers(Screen one, Screen other, int x, int y) {
    Dot a = one.dots().at(x, y);
    Dot b = other.dots().at(x, y);
    return a != b && a != Dot.UNKNOWN && b != Dot.UNKNOWN;
  }

  public static boolean sameSize(Screen one, Screen other) {
    return one.dots().width() == other.dots().width()
        && one.dots().height() == other.dots().height()
        && one.rows().size() == other.rows().size()
        && one.rows().get(0).length() == other.rows().get(0).length();
  }

  /**
   * Whether two units of one size showed the same. No manual gives every dot of its font, so the
   * shape of a character that both show counts only where the check asks for dots.
   */
  public static boolean alike(Glass glass, Screen expected, Screen one, Screen other) {
    if (one.equals(other)) {
      return true;
    }
    if (expected.contrast() != null) {
      // The contrast is checked after power-up, when the screen holds a unit's stored greeting.
      return !known(one.contrast(), other.contrast());
    }
    if (known(one.cursor(), other.cursor())) {
      return false;
    }
    boolean byText = one.dots().allUnknown() || other.dots().allUnknown();
    for (int y = 0; y < one.dots().height(); y++) {
      int row = Math.min(y / glass.cellHeight(), glass.rows() - 1);
      for (int x = 0; x < one.dots().width(); x++) {
        int column = Math.min(x / glass.cellWidth(), glass.columns() - 1);
        boolean renamed = cellDiffers(one, other, column, row);
        boolean lettered = !renamed && (isLetter(one, column, row) || isLetter(other, column, row));
        boolean differs =
            dotDiffers(one, other, x, y)
                ? !lettered || expected.dots().at(x, y) != Dot.UNKNOWN
                : renamed && (byText || (isPlain(one, column, row) && isPlain(other, column, row)));
        if (differs) {
          return false;
        }
      }
    }
    return true;
  }

  /** What one screen has where it first differs from another; empty if they do not differ. */
  public static String firstOf(Screen one, Screen other) {
    List<String> dots = new ArrayList<>();
    for (int y = 0; y < one.dots().height(); y++) {
      for (int x = 0; x < one.dots().width(); x++) {
        if (dotDiffers(one, other, x, y)) {
          dots.add("dot " + x + "," + y + " " + Spelling.of(one.dots().at(x, y)));
        }
      }
    }
    for (int row = 0; row < one.rows().size(); row++) {
      for (int column = 0; column < one.rows().get(row).length(); column++) {
        if (cellDiffers(one, other, column, row)
            && (dots.isEmpty() || (isPlain(one, column, row) && isPlain(other, column, row)))) {
          return "row " + (row + 1) + " |" + one.rows().get(row) + "|";
        }
      }
    }
    if (!dots.isEmpty()) {
      return dots.get(0)
          + (dots.size() == 1
              ? ""
              : ", the first of " + ReportWording.number(dots.size()) + " that differ");
    }
    Cursor cursor = one.cursor();
    if (cursor == null || !known(cursor, other.cursor())) {
      return "";
    }
    String shape =
        cursor.underline() && cursor.block()
            ? "both cursors"
            : cursor.block() ? "a block cursor" : "an underline cursor";
    return cursor.underline() || cursor.block()
        ? shape + " in column " + cursor.column() + " of row " + cursor.row()
        : "no cursor";
  }

  private static boolean isLetter(Screen screen, int column, int row) {
    return isPlain(screen, column, row) && screen.rows().get(row).charAt(column) != ' ';
  }

  private static boolean isPlain(Screen screen, int column, int row) {
    return screen.rows().get(row).charAt(column) <= '~';
  }

  private static boolean known(@Nullable Object one, @Nullable Object other) {
    return one != null && other != null && !one.equals(other);
  }
}
