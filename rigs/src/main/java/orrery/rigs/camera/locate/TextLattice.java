package orrery.rigs.camera.locate;

import boofcv.alg.geo.h.HomographyDirectLinearTransform;
import boofcv.struct.geo.AssociatedPair;
import georegression.geometry.GeometryMath_F64;
import georegression.struct.point.Point2D_F64;
import java.awt.Point;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.image.DotValues;

/**
 * Characters that stand in rows and columns, and the perspective in which they are seen. Cells are
 * counted from any one of them, and places are in dot pitches from that cell's top left corner.
 */
final class TextLattice {
  private static final int FEWEST = 3;
  private static final int SEEDS = 6;

  private final Map<Point, GlyphSighting> cells = new LinkedHashMap<>();
  private final DMatrixRMaj perspective = new DMatrixRMaj(3, 3);
  private final double cellPitch;
  private final double rowPitch;

  private TextLattice(GlyphSighting seed, List<GlyphSighting> alike, Glass glass) {
    List<Point2D_F64> offsets =
        alike.stream().flatMap(one -> alike.stream().map(one::offsetOf)).toList();
    cellPitch =
        glass.graphic()
            ? glass.cellWidth()
            : pitch(offsets.stream().filter(by -> Math.abs(by.y) < 1.2).map(by -> by.x), 5, 9, 5.9);
    rowPitch =
        glass.graphic()
            ? glass.cellHeight()
            : pitch(
                offsets.stream().filter(by -> Math.abs(by.x) < 14).map(by -> by.y),
                7.4,
                16.2,
                cellPitch + 3);
    grow(seed, alike);
    // Far from the seed, perspective defeats counting by steps, and chance matches have crept in.
    for (int round = 0; round < 3 && cells.size() >= FEWEST; round++) {
      fit();
      reassign(alike, round == 0 ? 1.5 : 0.8);
    }
  }

  /** The arrangement that takes in most of these sightings, if any has a few. */
  static Optional<TextLattice> of(List<GlyphSighting> sightings, Glass glass) {
    List<TextLattice> tried = new ArrayList<>();
    for (GlyphSighting seed : byCompany(sightings)) {
      if (tried.size() < SEEDS && tried.stream().noneMatch(t -> t.cells.containsValue(seed))) {
        tried.add(
            new TextLattice(seed, sightings.stream().filter(seed::resembles).toList(), glass));
      }
    }
    return tried.stream()
        .filter(lattice -> lattice.cells.size() >= FEWEST)
        .max(Comparator.comparingDouble(TextLattice::weight));
  }

  /** Those with many like them close by come first. */
  private static List<GlyphSighting> byCompany(List<GlyphSighting> sightings) {
    IdentityHashMap<GlyphSighting, Double> company = new IdentityHashMap<>();
    for (GlyphSighting one : sightings) {
      company.put(
          one,
          one.likeness()
              * sightings.stream()
                  .filter(other -> one.centre().distance(other.centre()) < 30 * one.right().norm())
                  .filter(one::resembles)
                  .mapToDouble(TextLattice::weight)
                  .sum());
    }
    return sightings.stream()
        .sorted(Comparator.comparingDouble(one -> -company.getOrDefault(one, 0.0)))
        .toList();
  }

  private static double weight(GlyphSighting sighting) {
    return Math.pow(sighting.likeness(), 4);
  }

  /** About how many characters it holds, the doubtful ones counting for less. */
  double weight() {
    return cells.values().stream().mapToDouble(TextLattice::weight).sum();
  }

  /** The step between neighbours, or failing any, the usual step fitted to longer distances. */
  private static double pitch(Stream<Double> offsets, double least, double most, double usual) {
    double[] all =
        offsets.mapToDouble(by -> by).filter(by -> by > least && by < 3.5 * usual).toArray();
    double[] steps = Arrays.stream(all).filter(by -> by < most).toArray();
    if (steps.length == 0 || steps.length < all.length / 8) {
      steps = Arrays.stream(all).map(by -> by / Math.round(by / usual)).toArray();
    }
    double low = DotValues.quantile(Arrays.stream(steps), 0.3);
    return steps.length == 0
        ? usual
        : DotValues.quantile(Arrays.stream(steps).filter(by -> by < 1.2 * low), 0.5);
  }

  /** Takes in the sightings, nearest first, that are whole cells away from one already taken. */
  private void grow(GlyphSighting seed, List<GlyphSighting> alike) {
    record Step(Point cell, GlyphSighting to, double length) {}

    Queue<Step> steps = new PriorityQueue<>(Comparator.comparingDouble(Step::length));
    steps.add(new Step(new Point(), seed, 0));
    while (!steps.isEmpty()) {
      Step step = steps.remove();
      if (cells.containsKey(step.cell) || cells.containsValue(step.to)) {
        continue;
      }
      cells.put(step.cell, step.to);
      for (GlyphSighting other : alike) {
        Point2D_F64 by = step.to.offsetOf(other);
        Point whole = nearestCell(by);
        double miss = by.distance(whole.x * cellPitch, whole.y * rowPitch);
        if (miss < 1.6 && by.norm() < 8 * cellPitch) {
          whole.translate(step.cell.x, step.cell.y);
          steps.add(new Step(whole, other, by.norm() + 6 * miss));
        }
      }
    }
  }

  private Point nearestCell(Point2D_F64 place) {
    return new Point((int) Math.round(place.x / cellPitch), (int) Math.round(place.y / rowPitch));
  }

  private void fit() {
    List<AssociatedPair> pairs = new ArrayList<>();
    cells.forEach(
        (cell, sighting) -> {
          for (int corner = 0; corner < 4; corner++) {
            double x = corner % 2 * GlyphTemplates.WIDTH;
            double y = corner < 2 ? 0 : GlyphTemplates.HEIGHT;
            Point2D_F64 place = new Point2D_F64(cell.x * cellPitch + x, cell.y * rowPitch + y);
            pairs.add(new AssociatedPair(place, sighting.at(x, y)));
          }
        });
    new HomographyDirectLinearTransform(true).process(pairs, perspective);
  }

  private void reassign(List<GlyphSighting> alike, double within) {
    DMatrixRMaj inverse = new DMatrixRMaj(3, 3);
    cells.clear();
    if (CommonOps_DDRM.invert(perspective, inverse)) {
      for (GlyphSighting sighting : alike) {
        Point2D_F64 place = GeometryMath_F64.mult(inverse, sighting.at(0, 0), new Point2D_F64());
        Point cell = nearestCell(place);
        if (place.distance(cell.x * cellPitch, cell.y * rowPitch) < within) {
          cells.putIfAbsent(cell, sighting);
        }
      }
    }
  }

  double cellPitch() {
    return cellPitch;
  }

  double rowPitch() {
    return rowPitch;
  }

  /** The box round the cells in which characters were found. */
  Rectangle span() {
    Rectangle span = new Rectangle(0, 0, -1, -1);
    cells.keySet().forEach(cell -> span.add(new Rectangle(cell.x, cell.y, 1, 1)));
    return span;
  }

  Point2D_F64 at(double x, double y) {
    return GeometryMath_F64.mult(perspective, new Point2D_F64(x, y), new Point2D_F64());
  }
}
