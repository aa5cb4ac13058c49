package orrery.suites.script;

import java.util.Optional;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/** Says why a screen that was read does not settle a check, and what would help. */
final class UnreadScreen {
  static final String NO_CONTRAST = "this rig cannot measure the contrast";

  private UnreadScreen() {}

  static String reason(Screen expected, Screen seen, Glass glass) {
    if (expected.contrast() != null) {
      return NO_CONTRAST;
    }
    Optional<String> cell = firstUnreadCell(expected, seen, glass);
    if (cell.isPresent()) {
      return cell.get();
    }
    if (!seen.dots().has(Dot.ON) && !seen.dots().has(Dot.OFF)) {
      boolean hasText = String.join("", seen.rows()).chars().anyMatch(c -> c != Screen.UNKNOWN);
      return hasText
          ? "this rig gets the screen as text, which shows no "
              + (expected.cursor() == null ? "dots" : "cursor")
          : "no dot of the screen could be read";
    }
    if (expected.cursor() != null) {
      return "this rig could not tell which cursors show";
    }
    return seen.dots().has(Dot.UNKNOWN)
        ? "some of the dots to be checked were neither clearly on nor clearly off"
        : "the dots to compare these with were not read";
  }

  private static Optional<String> firstUnreadCell(Screen expected, Screen seen, Glass glass) {
    for (int row = 0; row < glass.rows(); row++) {
      for (int column = 0; column < glass.columns(); column++) {
        char wanted = expected.rows().get(row).charAt(column);
        if (wanted != Screen.UNKNOWN && seen.rows().get(row).charAt(column) == Screen.UNKNOWN) {
          int width = glass.cellWidth();
          int height = glass.cellHeight();
          Dots dots = seen.dots().crop(column * width, row * height, width, height);
          return Optional.of(
              unreadCell("column %d, row %d".formatted(column + 1, row + 1), wanted, dots));
        }
      }
    }
    return Optional.empty();
  }

  private static String unreadCell(String place, char wanted, Dots dots) {
    if (CellFont.isSlot(wanted)) {
      return "dots do not show which custom character is at " + place;
    }
    return dots.has(Dot.UNKNOWN)
        ? "the character at " + place + " was not clear enough to read"
        : "the dots at "
            + place
            + " are clear, but are no known shape of a character. If the unit has a font of its"
            + " own, run orrery learn-font";
  }
}
