package orrery.suites.script;

import java.util.List;
import java.util.Set;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.reports.summary.ReportWording;

/** Reads the {@code expect} lines that are about the glass. */
final class ScreenExpectationParser {
  // Each is compared with all before it.
  private static final int MOST_DISTINCT = 256;

  private static final Set<String> WITHOUT_DOTS =
      Set.of("row", "only", "screen", "cursor", "contrast");

  private final CaseDraft draft;
  private final ScriptLimits limits;
  private int distinct;

  ScreenExpectationParser(CaseDraft draft, ScriptLimits limits) {
    this.draft = draft;
    this.limits = limits;
  }

  Expectation expect(String what, LineWords words, PictureBlock picture) {
    Glass glass = draft.profile.glass();
    limits.look(glass, !WITHOUT_DOTS.contains(what));
    Screen any = Screen.unknown(glass);
    return switch (what) {
      case "row" -> {
        int row = words.integer("a row", 1, glass.rows());
        yield ScreenCheck.shows(
            any.withRow(row, text(words, glass)),
            screen -> "\"" + screen.rows().get(row - 1) + "\"");
      }
      case "only" -> {
        words.oneOf("the word due here", "row");
        int row = words.integer("a row", 1, glass.rows());
        yield ScreenCheck.shows(
            screen(List.of(), glass).withRow(row, text(words, glass)), ReportWording::screen);
      }
      case "screen" ->
          ScreenCheck.shows(screen(rows(picture, glass), glass), ReportWording::screen);
      case "dots" -> {
        Dots dots = picture.dots();
        yield dots(DotArea.corner(words, dots.width(), dots.height(), glass), dots, any);
      }
      case "blank", "solid" -> {
        DotArea area = words.hasNext() ? DotArea.read(words, glass) : DotArea.whole(glass);
        yield uniform(area, Dot.of(what.equals("solid")), any);
      }
      case "lit" ->
          ScreenCheck.lit(words.hasNext() ? DotArea.read(words, glass) : DotArea.whole(glass));
      case "distinct" -> {
        if (++distinct > MOST_DISTINCT) {
          throw new BadInput("A case may have " + MOST_DISTINCT + " \"expect distinct\" lines.");
        }
        yield ScreenCheck.distinct(DotArea.read(words, glass));
      }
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

  private String text(LineWords words, Glass glass) {
    if (!words.hasNext()) {
      throw new BadInput("Give the row's text in quotes; \"\" is a blank row.");
    }
    return fitting(cells(BytePattern.read(words, limits)), glass);
  }

  private Expectation uniform(DotArea area, Dot dot, Screen any) {
    if (!leavesEighthRowOpen()) {
      return ScreenCheck.uniform(area, dot, any);
    }
    Screen expected =
        EighthRow.leftOpen(
            any.withDots(area.x(), area.y(), Dots.filled(area.width(), area.height(), dot)));
    String all = "every dot " + Spelling.of(dot);
    return expected.dots().has(dot)
        ? ScreenCheck.shows(
            expected, s -> expected.match(s) == Match.HOLDS ? all : area.of(s).toString())
        : ScreenCheck::record;
  }

  // A user knows the glass of the user's own units, and gets every dot checked as written.
  private boolean leavesEighthRowOpen() {
    return draft.script.isEmpty() && EighthRow.isOpenOn(draft.profile.glass());
  }

  private Expectation dots(DotArea area, Dots dots, Screen any) {
    if (dots.height() > 0 && dots.allUnknown()) {
      throw new BadInput("Every dot is ?, so this check cannot fail.");
    }
    Screen expected = any.withDots(area.x(), area.y(), dots);
    return ScreenCheck.shows(
        leavesEighthRowOpen() ? EighthRow.leftOpen(expected) : expected,
        s -> area.of(s).toString());
  }

  private List<String> rows(PictureBlock picture, Glass glass) {
    return picture.rows(
        row -> {
          String quoted = "\"" + row.replaceAll("(?<!\\\\)\"", "\\\\\"") + "\"";
          return fitting(cells(BytePattern.read(new LineWords(quoted), limits)), glass);
        });
  }

  private static Screen screen(List<String> rows, Glass glass) {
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
