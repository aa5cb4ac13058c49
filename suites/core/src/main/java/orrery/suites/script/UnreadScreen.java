package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.reports.record.Remedy;

/** Says why a screen that was read does not settle a check, and what would help. */
final class UnreadScreen {
  static final String NO_CONTRAST = "this rig cannot measure the contrast";

  private UnreadScreen() {}

  private record UnreadCell(String place, char wanted, Dots dots) {}

  static String reason(Screen expected, Screen seen, Glass glass) {
    if (expected.contrast() != null) {
      return NO_CONTRAST;
    }
    List<UnreadCell> cells = unreadCells(expected, seen, glass);
    if (!cells.isEmpty()) {
      return why(cells.get(0));
    }
    if (seen.dots().allUnknown()) {
      boolean hasText = String.join("", seen.rows()).chars().anyMatch(c -> c != Screen.UNKNOWN);
      return hasText
          ? Remedy.SCREEN_AS_DOTS.after(
              "this rig gets the screen as text, which shows no "
                  + (expected.cursor() == null ? "dots" : "cursor"))
          : Remedy.CLEARER_VIEW.after("no dot of the screen could be read");
    }
    if (expected.cursor() != null) {
      return "this rig could not tell which cursors show";
    }
    return seen.dots().has(Dot.UNKNOWN)
        ? Remedy.CLEARER_VIEW.after(
            "some of the dots to be checked were neither clearly on nor clearly off")
        : "the dots to compare these with were not read";
  }

  /** Whether a cell that could not be read is, for all that, surely not what was expected. */
  static boolean rulesOut(Screen expected, Screen seen, Profile profile) {
    CellFont font = CellFont.of(profile.glyphs());
    return unreadCells(expected, seen, profile.glass()).stream()
        .anyMatch(cell -> font.rulesOut(cell.wanted, cell.dots));
  }

  private static List<UnreadCell> unreadCells(Screen expected, Screen seen, Glass glass) {
    List<UnreadCell> cells = new ArrayList<>();
    int width = glass.cellWidth();
    int height = glass.cellHeight();
    for (int row = 0; row < glass.rows(); row++) {
      for (int column = 0; column < glass.columns(); column++) {
        char wanted = expected.rows().get(row).charAt(column);
        if (wanted != Screen.UNKNOWN && seen.rows().get(row).charAt(column) == Screen.UNKNOWN) {
          Dots dots = seen.dots().crop(column * width, row * height, width, height);
          cells.add(
              new UnreadCell("column %d, row %d".formatted(column + 1, row + 1), wanted, dots));
        }
      }
    }
    return cells;
  }

  private static String why(UnreadCell cell) {
    String place = cell.place;
    if (CellFont.isSlot(cell.wanted)) {
      return "dots do not show which custom character is at " + place;
    }
    return cell.dots.has(Dot.UNKNOWN)
        ? Remedy.CLEARER_VIEW.after("the character at " + place + " was not clear enough to read")
        : Remedy.LEARN_FONT.after(
            "the dots at " + place + " are clear, but are no known shape of a character");
  }
}
