package orrery.rigs.served;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;

/** The file that is kept equal to the text on the screen, a line for each row. */
final class ScreenFile {
  private final WholeFile file;
  private final Glass glass;
  private final CellFont font;

  ScreenFile(Path path, Profile profile) {
    file = new WholeFile(path);
    glass = profile.glass();
    font = CellFont.of(profile.glyphs());
  }

  void show(Screen screen) {
    file.set(
        IntStream.range(0, glass.rows())
            .mapToObj(row -> text(screen, row) + "\n")
            .collect(Collectors.joining()));
  }

  private String text(Screen screen, int row) {
    String onGrid = screen.rows().get(row);
    if (!glass.graphic() || onGrid.indexOf(Screen.GRAPHIC) < 0) {
      return onGrid;
    }
    int top = row * glass.cellHeight();
    return offGrid(screen.dots().crop(0, top, glass.width(), glass.cellHeight())).orElse(onGrid);
  }

  /** A row that holds only glyphs, wherever they stand: LCDd, for one, sets its own metrics. */
  private Optional<String> offGrid(Dots strip) {
    StringBuilder text = new StringBuilder();
    int x = 0;
    while (x < strip.width()) {
      char symbol =
          x + CellFont.WIDTH > strip.width()
              ? ' '
              : font.read(strip.crop(x, 0, CellFont.WIDTH, strip.height()));
      if (symbol != ' ' && ScriptBytes.isPrintable(symbol)) {
        text.append(" ".repeat(Math.max(0, x / glass.cellWidth() - text.length()))).append(symbol);
        x += CellFont.WIDTH;
      } else if (strip.crop(x++, 0, 1, strip.height()).has(Dot.ON)) {
        return Optional.empty();
      }
    }
    return text.length() > glass.columns()
        ? Optional.empty()
        : Optional.of(text + " ".repeat(glass.columns() - text.length()));
  }
}
