package orrery.rigs.served;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/** Script lines that expect what an emulator shows. */
final class RecordedExpectations {
  private static final int CUSTOM_SLOTS = 8;

  private RecordedExpectations() {}

  /** Lines for all that differs between two moments. */
  static List<String> between(Glass glass, EmulatorSnapshot before, EmulatorSnapshot now) {
    List<String> lines = new ArrayList<>();
    if (!before.screen().dots().equals(now.screen().dots())
        || !before.screen().rows().equals(now.screen().rows())) {
      lines.addAll(screen(glass, now.screen()));
    }
    if (before.backlight() != now.backlight()) {
      lines.add("expect backlight " + (now.backlight() ? "on" : "off"));
    }
    for (int i = 0; i < now.gpos().size(); i++) {
      if (!before.gpos().get(i).equals(now.gpos().get(i))) {
        lines.add("expect gpo " + (i + 1) + (now.gpos().get(i) ? " on" : " off"));
      }
    }
    return lines;
  }

  /** Text is expected as text, because a real unit's glyphs may differ, and the rest as dots. */
  static List<String> screen(Glass glass, Screen screen) {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < glass.rows(); row++) {
      String text = screen.rows().get(row).stripTrailing();
      String cells =
          text.chars()
              .mapToObj(
                  symbol -> ScriptBytes.isPrintable(symbol) ? ScriptBytes.escaped(symbol) : "\\?")
              .collect(Collectors.joining());
      lines.add("expect row " + (row + 1) + " \"" + cells + "\"");
    }
    for (int row = 0; row < glass.rows(); row++) {
      lines.addAll(drawn(glass, screen, row));
    }
    return lines;
  }

  private static List<String> drawn(Glass glass, Screen screen, int row) {
    String text = screen.rows().get(row);
    int top = row * glass.cellHeight();
    int pastCells = glass.columns() * glass.cellWidth();
    boolean marginIsLit =
        screen
            .dots()
            .crop(pastCells, top, glass.width() - pastCells, glass.cellHeight())
            .has(Dot.ON);
    Dots strip =
        Dots.paint(
            glass.width(),
            glass.cellHeight(),
            (x, y) ->
                (x < pastCells ? isDrawn(text.charAt(x / glass.cellWidth())) : marginIsLit)
                    ? screen.dots().at(x, top + y)
                    : Dot.UNKNOWN);
    String first = strip.rows().get(0);
    int left = first.length() - first.replaceFirst("^\\?+", "").length();
    int right = first.replaceFirst("\\?+$", "").length();
    List<String> lines = new ArrayList<>();
    if (left < right) {
      lines.add("expect dots " + left + " " + top);
      strip.rows().forEach(dots -> lines.add("  |" + dots.substring(left, right) + "|"));
    }
    return lines;
  }

  // The glyphs above ASCII vary with the display controller, so nothing is expected of them.
  private static boolean isDrawn(char symbol) {
    int code = CellFont.code(symbol).orElse(-1);
    return code < CUSTOM_SLOTS || code == CellFont.BLOCK;
  }
}
