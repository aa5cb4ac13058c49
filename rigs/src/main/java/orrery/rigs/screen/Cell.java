package orrery.rigs.screen;

import java.util.List;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;

/** The place of one character, counted from 0. */
public record Cell(int column, int row, int width, int height) {
  /** Every cell, row by row. */
  public static List<Cell> all(Glass glass) {
    return IntStream.range(0, glass.columns() * glass.rows())
        .mapToObj(
            i ->
                new Cell(
                    i % glass.columns(),
                    i / glass.columns(),
                    glass.cellWidth(),
                    glass.cellHeight()))
        .toList();
  }

  /** The cell of a dot. On a graphic display it may lie beyond the last whole one. */
  public static Cell holding(Glass glass, int x, int y) {
    return new Cell(
        x / glass.cellWidth(), y / glass.cellHeight(), glass.cellWidth(), glass.cellHeight());
  }

  public int left() {
    return column * width;
  }

  public int top() {
    return row * height;
  }

  public boolean has(int x, int y) {
    return x / width == column && y / height == row;
  }

  public Dots of(Dots screen) {
    return screen.crop(left(), top(), width, height);
  }
}
