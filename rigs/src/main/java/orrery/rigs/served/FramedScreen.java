package orrery.rigs.served;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/** A screen in a frame, drawn with a terminal's characters. */
final class FramedScreen {
  private static final String HALVES = " ▀▄█";
  private static final char BRAILLE = '⠀';

  // Unicode's bit for each dot of a Braille cell, row by row.
  private static final int[] BRAILLE_BITS = {0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80};

  private FramedScreen() {}

  /**
   * Text for a character display, and for a graphic one its dots, as large as there is room for.
   */
  static List<String> of(Glass glass, EmulatorSnapshot glance, int columns, int rows) {
    Dots dots = glance.screen().dots();
    List<String> picture;
    if (!glass.graphic()) {
      picture = text(glass, glance.screen());
    } else if (glass.width() + 2 <= columns && glass.height() / 2 + 3 <= rows) {
      picture =
          draw(dots, 1, 2, (x, y) -> HALVES.charAt(bit(dots, x, y) + 2 * bit(dots, x, y + 1)));
    } else {
      picture = draw(dots, 2, 4, (x, y) -> braille(dots, x, y, 1));
    }
    String edge = "─".repeat(picture.get(0).length());
    List<String> lines = new ArrayList<>(List.of("┌" + edge + "┐"));
    picture.forEach(line -> lines.add("│" + line + "│"));
    lines.add("└" + edge + "┘");
    lines.add(glance.status());
    return lines;
  }

  // A custom character, such as a piece of a bar, is shown as its dots at half size.
  private static List<String> text(Glass glass, Screen screen) {
    return draw(
        screen.dots(),
        glass.cellWidth(),
        glass.cellHeight(),
        (x, y) -> {
          char symbol = screen.rows().get(y / glass.cellHeight()).charAt(x / glass.cellWidth());
          return ScriptBytes.isPrintable(symbol) || symbol == '█'
              ? symbol
              : braille(screen.dots(), x, y, 2);
        });
  }

  private interface Pen {
    char at(int x, int y);
  }

  private static List<String> draw(Dots dots, int stepX, int stepY, Pen pen) {
    List<String> lines = new ArrayList<>();
    for (int y = 0; y < dots.height(); y += stepY) {
      StringBuilder line = new StringBuilder();
      for (int x = 0; x < dots.width(); x += stepX) {
        line.append(pen.at(x, y));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  private static char braille(Dots dots, int left, int top, int scale) {
    int bits = 0;
    for (int y = 0; y < 4 * scale; y++) {
      for (int x = 0; x < 2 * scale; x++) {
        bits |= bit(dots, left + x, top + y) * BRAILLE_BITS[y / scale * 2 + x / scale];
      }
    }
    return (char) (BRAILLE + bits);
  }

  private static int bit(Dots dots, int x, int y) {
    return x < dots.width() && y < dots.height() && dots.at(x, y) == Dot.ON ? 1 : 0;
  }
}
