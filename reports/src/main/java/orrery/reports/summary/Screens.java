package orrery.reports.summary;

import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/** Where two screens differ. What either leaves unknown is no difference. */
public final class Screens {
  private Screens() {}

  public static boolean cellDiffers(Screen one, Screen other, int column, int row) {
    char a = one.rows().get(row).charAt(column);
    char b = other.rows().get(row).charAt(column);
    return a != b && a != Screen.UNKNOWN && b != Screen.UNKNOWN;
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
    if (known(one.cursor(), other.cursor())
        || (expected.contrast() != null && known(one.contrast(), other.contrast()))) {
      return false;
    }
    for (int y = 0; y < one.dots().height(); y++) {
      int row = Math.min(y / glass.cellHeight(), glass.rows() - 1);
      for (int x = 0; x < one.dots().width(); x++) {
        int column = Math.min(x / glass.cellWidth(), glass.columns() - 1);
        boolean lettered = isLetter(one, column, row) || isLetter(other, column, row);
        if (cellDiffers(one, other, column, row)
            || (dotDiffers(one, other, x, y)
                && (!lettered || expected.dots().at(x, y) != Dot.UNKNOWN))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isLetter(Screen screen, int column, int row) {
    char shown = screen.rows().get(row).charAt(column);
    return shown > ' ' && shown <= '~';
  }

  private static boolean known(@Nullable Object one, @Nullable Object other) {
    return one != null && other != null && !one.equals(other);
  }
}
