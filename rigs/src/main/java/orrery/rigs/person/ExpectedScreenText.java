package orrery.rigs.person;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;

/** Draws an expected screen in plain text, for a person to hold against the glass. */
final class ExpectedScreenText {
  private static final char ANY = '░';

  private ExpectedScreenText() {}

  static List<String> of(Glass glass, Screen expected) {
    List<String> lines = new ArrayList<>();
    if (expected.rows().stream().anyMatch(row -> row.chars().anyMatch(c -> c != Screen.UNKNOWN))) {
      lines.addAll(
          framed(expected.rows().stream().map(row -> row.replace(Screen.UNKNOWN, ANY)).toList()));
    }
    if (!expected.dots().allUnknown()) {
      lines.addAll(dots(glass, expected.dots()));
    }
    if (lines.stream().anyMatch(line -> line.indexOf(ANY) >= 0)) {
      lines.add(ANY + " may be anything.");
    }
    if (expected.cursor() != null) {
      lines.add(cursor(expected.cursor()));
    }
    return lines;
  }

  /** Only the cells that matter are drawn: a whole display's dots are wider than a terminal. */
  private static List<String> dots(Glass glass, Dots dots) {
    int cellWidth = glass.graphic() ? 1 : glass.cellWidth();
    int cellHeight = glass.graphic() ? 1 : glass.cellHeight();
    Span across = Span.of(dots.width(), cellWidth, x -> dots.crop(x, 0, cellWidth, dots.height()));
    Span down = Span.of(dots.height(), cellHeight, y -> dots.crop(0, y, dots.width(), cellHeight));
    List<String> rows = new ArrayList<>();
    for (int y = down.first() * cellHeight; y < (down.last() + 1) * cellHeight; y++) {
      if (!glass.graphic() && y % cellHeight == 0 && !rows.isEmpty()) {
        rows.add(" ".repeat(rows.get(0).length()));
      }
      StringJoiner row = new StringJoiner(glass.graphic() ? "" : " ");
      for (int cell = across.first(); cell <= across.last(); cell++) {
        row.add(dots.rows().get(y).substring(cell * cellWidth, (cell + 1) * cellWidth));
      }
      rows.add(row.toString().replace('#', '█').replace('.', '·').replace('?', ANY));
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        glass.graphic()
            ? "Dots %s across and %s down, counted from 0:".formatted(across.from(0), down.from(0))
            : "Column %s, row %s:".formatted(across.from(1), down.from(1)));
    lines.addAll(framed(rows));
    return lines;
  }

  private static String cursor(Cursor cursor) {
    if (!cursor.underline() && !cursor.block()) {
      return "No cursor shows.";
    }
    String kind =
        cursor.block()
            ? (cursor.underline() ? "An underline and a blinking block" : "A blinking block")
            : "An underline";
    return cursor.column() == 0
        ? kind + " as the cursor."
        : kind + " as the cursor, at column " + cursor.column() + ", row " + cursor.row() + ".";
  }

  private static List<String> framed(List<String> rows) {
    String rule = "─".repeat(rows.get(0).length());
    List<String> lines = new ArrayList<>();
    lines.add("┌" + rule + "┐");
    rows.forEach(row -> lines.add("│" + row + "│"));
    lines.add("└" + rule + "┘");
    return lines;
  }

  /** The first and the last strip of cells in which any dot matters. */
  private record Span(int first, int last) {
    static Span of(int size, int cell, IntFunction<Dots> stripAt) {
      int[] known =
          IntStream.range(0, size / cell)
              .filter(i -> !stripAt.apply(i * cell).allUnknown())
              .toArray();
      return new Span(known[0], known[known.length - 1]);
    }

    String from(int origin) {
      return (first + origin) + (first == last ? "" : " to " + (last + origin));
    }
  }
}
