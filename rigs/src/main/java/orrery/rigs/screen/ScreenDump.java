package orrery.rigs.screen;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/** A screen as another program wrote it down: as text or as dots, told apart by its shape. */
sealed interface ScreenDump {
  /** The rows of text, each at full width. */
  record AsText(List<String> rows) implements ScreenDump {}

  /** Every dot. */
  record AsDots(Dots dots) implements ScreenDump {}

  /** Neither: half written, or of another size. {@code found} completes "it holds". */
  record Misshapen(String found) implements ScreenDump {}

  static ScreenDump parse(String text, Glass glass) {
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    List<String> dots =
        lines.stream().map(line -> line.replace(" ", "")).filter(line -> !line.isEmpty()).toList();
    if (dots.size() == glass.height()
        && dots.stream().allMatch(row -> row.matches("[#.?]{" + glass.width() + "}"))) {
      return new AsDots(new Dots(dots));
    }
    boolean ended = text.isEmpty() || text.endsWith("\n");
    if (ended) {
      lines.remove(lines.size() - 1);
    }
    while (lines.size() > glass.rows() && lines.get(lines.size() - 1).isEmpty()) {
      lines.remove(lines.size() - 1);
    }
    List<String> rows = lines.stream().map(ScreenDump::symbols).toList();
    int widest = rows.stream().mapToInt(String::length).max().orElse(0);
    if (rows.size() != glass.rows() || widest > glass.columns()) {
      return new Misshapen(
          rows.isEmpty()
              ? "nothing"
              : "%d line%s of up to %d characters"
                  .formatted(rows.size(), rows.size() == 1 ? "" : "s", widest));
    }
    if (!ended && rows.get(rows.size() - 1).length() < glass.columns()) {
      return new Misshapen("a last line that is short and has no line end, as if half written");
    }
    return new AsText(
        rows.stream().map(row -> row + " ".repeat(glass.columns() - row.length())).toList());
  }

  private static String symbols(String line) {
    StringBuilder row = new StringBuilder();
    line.codePoints().forEach(point -> row.append(symbol(point)));
    return row.toString();
  }

  private static char symbol(int point) {
    if (Character.isISOControl(point)) {
      return CellFont.symbol(point);
    }
    return Character.isBmpCodePoint(point) ? (char) point : Screen.GRAPHIC;
  }
}
