package orrery.reports.console;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orrery.fixtures.glass.Screen;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.ScreenDifference;

/** Screens as text, side by side, cut down to the rows and dots that differ. */
final class ScreenText {
  private static final int WIDEST = 40;
  private static final int TALLEST = 16;

  private ScreenText() {}

  /** Lines that show how the last of the screens differs from the first; none if it does not. */
  static List<String> differences(Map<String, Screen> screens) {
    List<Screen> all = List.copyOf(screens.values());
    Screen first = all.get(0);
    Screen last = all.get(all.size() - 1);
    if (!all.stream().allMatch(screen -> ScreenDifference.sameSize(first, screen))) {
      return List.of();
    }
    List<String> rows = rows(screens, first, last);
    return rows.isEmpty() ? dots(screens, first, last) : rows;
  }

  private static List<String> rows(Map<String, Screen> screens, Screen first, Screen last) {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < first.rows().size(); row++) {
      StringBuilder marks = new StringBuilder();
      for (int column = 0; column < first.rows().get(row).length(); column++) {
        marks.append(ScreenDifference.cellDiffers(first, last, column, row) ? '^' : ' ');
      }
      if (marks.indexOf("^") >= 0) {
        for (Map.Entry<String, Screen> screen : screens.entrySet()) {
          String text = screen.getValue().rows().get(row).replace(Screen.UNKNOWN, '?');
          lines.add(
              "%-9s row %s |%s|".formatted(screen.getKey(), row + 1, text.replace('\n', '·')));
        }
        lines.add(" ".repeat("expected  row 1 |".length()) + marks.toString().stripTrailing());
      }
    }
    return lines;
  }

  private static List<String> dots(Map<String, Screen> screens, Screen first, Screen last) {
    IntSummaryStatistics xs = new IntSummaryStatistics();
    IntSummaryStatistics ys = new IntSummaryStatistics();
    for (int y = 0; y < first.dots().height(); y++) {
      for (int x = 0; x < first.dots().width(); x++) {
        if (ScreenDifference.dotDiffers(first, last, x, y)) {
          xs.accept(x);
          ys.accept(y);
        }
      }
    }
    if (xs.getCount() == 0) {
      return List.of();
    }
    int left = Math.max(0, xs.getMin() - 2);
    int top = Math.max(0, ys.getMin() - 2);
    int right = Math.min(first.dots().width(), Math.min(xs.getMax() + 3, left + WIDEST));
    int bottom = Math.min(first.dots().height(), Math.min(ys.getMax() + 3, top + TALLEST));
    String cell = "%-" + (Math.max(right - left, "expected".length()) + 2) + "s";
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s; shown from (%s, %s)"
            .formatted(ReportWording.count(xs.getCount(), "differing dot"), left, top));
    lines.add(
        screens.keySet().stream().map(cell::formatted).collect(Collectors.joining()) + "differs");
    for (int y = top; y < bottom; y++) {
      StringBuilder line = new StringBuilder();
      for (Screen screen : screens.values()) {
        line.append(cell.formatted(screen.dots().rows().get(y).substring(left, right)));
      }
      for (int x = left; x < right; x++) {
        line.append(ScreenDifference.dotDiffers(first, last, x, y) ? 'X' : '.');
      }
      lines.add(line.toString());
    }
    return lines;
  }
}
