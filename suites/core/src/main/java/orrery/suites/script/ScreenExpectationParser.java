package orrery.suites.script;

import java.util.List;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;

/** Reads the {@code expect} lines that are about the glass. */
final class ScreenExpectationParser {
  private ScreenExpectationParser() {}

  static Expectation expect(String what, LineWords words, PictureBlock picture, CaseDraft draft) {
    Glass glass = draft.profile.glass();
    Screen any = Screen.unknown(glass);
    return switch (what) {
      case "row" -> {
        int row = words.integer("a row", 1, glass.rows());
        if (!words.hasNext()) {
          throw new BadInput("Give the row's text in quotes; \"\" is a blank row.");
        }
        yield ScreenCheck.shows(
            any.withRow(row, fitting(cells(BytePattern.read(words)), glass)),
            screen -> "\"" + screen.rows().get(row - 1) + "\"");
      }
      case "screen" -> ScreenCheck.shows(screen(picture, glass), ScreenCheck::text);
      case "dots" -> {
        Dots dots = picture.dots();
        yield dots(DotArea.corner(words, dots.width(), dots.height(), glass), dots, any);
      }
      case "blank", "solid" -> {
        DotArea area = words.hasNext() ? DotArea.read(words, glass) : DotArea.whole(glass);
        yield ScreenCheck.uniform(area, Dot.of(what.equals("solid")), any);
      }
      case "lit" ->
          ScreenCheck.lit(words.hasNext() ? DotArea.read(words, glass) : DotArea.whole(glass));
      case "distinct" -> ScreenCheck.distinct(DotArea.read(words, glass));
      case "same", "different" -> {
        String name = Spelling.keyword(words.next("a name"));
        DotArea kept = draft.keptAreas.get(name);
        if (kept == null) {
          throw new BadInput(
              Spelling.unknown(
                  name, "a rectangle kept earlier in this case", draft.keptAreas.keySet()));
        }
        DotArea area = DotArea.corner(words, kept.width(), kept.height(), glass);
        yield ScreenCheck.asKept(area, name, what.equals("same"));
      }
      case "cursor" ->
          ScreenCheck.shows(any.withCursor(cursor(words, glass)), s -> String.valueOf(s.cursor()));
      default ->
          ScreenCheck.shows(
              any.withContrast(words.integer("a level", 0, 255)),
              s -> String.valueOf(s.contrast()));
    };
  }

  private static Expectation dots(DotArea area, Dots dots, Screen any) {
    if (dots.height() > 0 && !dots.has(Dot.ON) && !dots.has(Dot.OFF)) {
      throw new BadInput("Every dot is ?, so this check cannot fail.");
    }
    return ScreenCheck.shows(any.withDots(area.x(), area.y(), dots), s -> area.of(s).toString());
  }

  private static Screen screen(PictureBlock picture, Glass glass) {
    List<String> rows =
        picture.rows(
            row -> {
              String quoted = "\"" + row.replaceAll("(?<!\\\\)\"", "\\\\\"") + "\"";
              return fitting(cells(BytePattern.read(new LineWords(quoted))), glass);
            });
    if (rows.size() > glass.rows()) {
      throw new BadInput("That is " + rows.size() + " rows; the screen has " + glass.rows() + ".");
    }
    Screen screen = Screen.unknown(glass);
    for (int row = 1; row <= glass.rows(); row++) {
      screen = screen.withRow(row, row <= rows.size() ? rows.get(row - 1) : "");
    }
    return screen;
  }

  private static String cells(BytePattern pattern) {
    StringBuilder cells = new StringBuilder();
    for (int i = 0; i < pattern.size(); i++) {
      cells.append(pattern.isAny(i) ? Screen.UNKNOWN : CellFont.symbol(pattern.values().get(i)));
    }
    return cells.toString();
  }

  private static String fitting(String cells, Glass glass) {
    if (cells.length() > glass.columns()) {
      throw new BadInput(
          "That is " + cells.length() + " characters; a row has " + glass.columns() + ".");
    }
    return cells;
  }

  private static Cursor cursor(LineWords words, Glass glass) {
    String kind = words.oneOf("a cursor", "none", "underline", "block", "both");
    boolean placed = !kind.equals("none") && words.hasNext();
    return new Cursor(
        kind.equals("underline") || kind.equals("both"),
        kind.equals("block") || kind.equals("both"),
        placed ? words.integer("a column", 1, glass.columns()) : 0,
        placed ? words.integer("a row", 1, glass.rows()) : 0);
  }
}
