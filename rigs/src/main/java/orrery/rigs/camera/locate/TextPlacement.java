package orrery.rigs.camera.locate;

import java.awt.Rectangle;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;

/**
 * Along one side of a display, tells which cell is the first when the text does not reach both
 * ends. It goes by the edges of the lit glass, or else by cells that show although they are blank.
 */
final class TextPlacement {
  /** The step in level, as a share of the brighter side, that ends the glass. */
  private static final double EDGE = 0.3;

  /** The difference in level between a cell and the gaps round it that surely shows a cell. */
  private static final double VISIBLE = 4;

  private final DoubleBinaryOperator level;
  private final Side along;
  private final Side beside;
  private final int count;
  private final boolean graphic;
  private final boolean glows;

  /** The cells with text along a side, the step from cell to cell, and a glyph's size in dots. */
  private record Side(int first, int cells, double pitch, int glyph) {
    double gapBefore(int cell) {
      return cell * pitch - Math.min(1, (pitch - glyph) / 2);
    }

    double gapAfter(int cell) {
      return cell * pitch + glyph + Math.min(1, (pitch - glyph) / 2);
    }
  }

  TextPlacement(Picture picture, TextLattice text, Glass glass, boolean upright) {
    Rectangle span = text.span();
    Side columns = new Side(span.x, span.width, text.cellPitch(), CellFont.WIDTH);
    int height = text.rowPitch() < 8.3 ? GlyphTemplates.HEIGHT : CellFont.HEIGHT;
    Side rows = new Side(span.y, span.height, text.rowPitch(), height);
    along = upright ? rows : columns;
    beside = upright ? columns : rows;
    count = upright ? glass.rows() : glass.columns();
    graphic = glass.graphic();
    glows = glass.look() == Glass.Look.FLUORESCENT;
    level = (a, b) -> picture.at(upright ? text.at(b, a) : text.at(a, b));
  }

  /** The first cell, counted as the lattice does; nothing if the picture leaves it open. */
  OptionalInt firstCell() {
    List<Integer> possible =
        IntStream.rangeClosed(along.first + along.cells - count, along.first).boxed().toList();
    if (possible.size() <= 1) {
      return possible.stream().mapToInt(first -> first).findFirst();
    }
    OptionalInt centred = glows ? OptionalInt.empty() : byEdges(possible);
    OptionalInt shown = graphic ? OptionalInt.empty() : byBlankCells(possible);
    if (centred.isPresent() && shown.isPresent()) {
      return centred.equals(shown) ? centred : OptionalInt.empty();
    }
    return centred.isPresent() ? centred : shown;
  }

  /** The dots lie in the middle of a backlit panel. */
  private OptionalInt byEdges(List<Integer> possible) {
    double start = edge(along.first * along.pitch, -1);
    double end = edge((along.first + along.cells - 1) * along.pitch + along.glyph, 1);
    double length = (count - 1) * along.pitch + along.glyph;
    double margins = end - start - length;
    if (margins > 0 && margins < 24) {
      double centred = (start + margins / 2) / along.pitch;
      int first = (int) Math.round(centred);
      // On a graphic display text may stand anywhere, and only one on the usual grid is centred.
      double slack = graphic ? 0.2 : 0.33;
      if (Math.abs(centred - first) < slack && possible.contains(first)) {
        return OptionalInt.of(first);
      }
    }
    return OptionalInt.empty();
  }

  /** Where the glass ends, going outwards from a place; NaN if it does not. */
  private double edge(double from, int outwards) {
    for (double far = 1; far < (count - along.cells) * along.pitch + 14; far += 0.25) {
      double place = from + outwards * far;
      if (step(place) > EDGE && step(place) >= step(place + outwards * 0.25)) {
        return place;
      }
    }
    return Double.NaN;
  }

  private double step(double place) {
    double before = bare(place - 1);
    double after = bare(place + 1);
    return Math.abs(after - before) / Math.max(60, Math.max(before, after));
  }

  /** The level in the gaps between the lines of text, where no dot can be. */
  private double bare(double place) {
    return DotValues.quantile(
        IntStream.rangeClosed(beside.first, beside.first + beside.cells)
            .mapToDouble(cell -> level.applyAsDouble(place, beside.gapBefore(cell))),
        0.5);
  }

  private OptionalInt byBlankCells(List<Integer> possible) {
    Map<Integer, Double> shown = new HashMap<>();
    ToDoubleFunction<Integer> score =
        first ->
            IntStream.range(first, first + count)
                .mapToDouble(cell -> shown.computeIfAbsent(cell, this::shows))
                .sum();
    List<Integer> ranked =
        possible.stream().sorted(Comparator.comparingDouble(score).reversed()).toList();
    double lead = score.applyAsDouble(ranked.get(0)) - score.applyAsDouble(ranked.get(1));
    return lead > 0.4 ? OptionalInt.of(ranked.get(0)) : OptionalInt.empty();
  }

  /** From 0 to 1, how clearly the cells at a place differ from the gaps on all their sides. */
  private double shows(int cell) {
    if (cell >= along.first && cell < along.first + along.cells) {
      return 1;
    }
    double sum = 0;
    for (int other = beside.first; other < beside.first + beside.cells; other++) {
      double start = cell * along.pitch + 0.5;
      double side = other * beside.pitch + 0.5;
      double inside = mean(start, along.glyph, side, beside.glyph);
      DoubleSummaryStatistics gaps =
          DoubleStream.of(
                  mean(along.gapBefore(cell), 1, side, beside.glyph),
                  mean(along.gapAfter(cell), 1, side, beside.glyph),
                  mean(start, along.glyph, beside.gapBefore(other), 1),
                  mean(start, along.glyph, beside.gapAfter(other), 1))
              .summaryStatistics();
      double apart = Math.max(inside - gaps.getMax(), gaps.getMin() - inside);
      sum += Math.max(0, Math.min(1, apart / VISIBLE));
    }
    return sum / beside.cells;
  }

  private double mean(double start, int length, double side, int breadth) {
    double sum = 0;
    for (int a = 0; a < length; a++) {
      for (int b = 0; b < breadth; b++) {
        sum += level.applyAsDouble(start + a, side + b);
      }
    }
    return sum / length / breadth;
  }
}
