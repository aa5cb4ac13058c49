package orrery.rigs.camera;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * Fits a grid's corners, gaps and lens to the edges in a picture. Dots repeat, so a grid that is a
 * whole dot out in places fits nearly as well: the search starts from many places, and keeps
 * rivals.
 */
final class GridFit {
  private static final double[] COARSE_GAPS = {0.45, 0.7, 0.95, 1.25, 1.6, 2};
  private static final int ROUNDS = 3;
  private static final int STARTS = 30;
  private static final double RIVAL_WITHIN = 3;

  private final Landscape landscape;
  private final List<Landscape.Place> peaks = new ArrayList<>();

  private GridFit(Landscape landscape, int round) {
    this.landscape = landscape;
    Random random = new Random(round);
    for (int start = 0; start < STARTS; start++) {
      peaks.add(landscape.climb(random, Math.min(1, start / 8.0)));
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.score()));
  }

  /**
   * Fits one grid to pictures of the same display.
   *
   * @param cornerError how far the guess's corners are likely to be out, in dot pitches
   */
  static GridFit of(List<Picture> pictures, Grid guess, double cornerError) {
    List<Picture> soft = pictures.stream().map(each -> each.blurred(0.16 * guess.pitch())).toList();
    Grid grid = guess;
    double[] moved = new double[Grid.TERMS];
    for (int round = 1; ; round++) {
      Edges across = new Edges(soft, grid, false, gaps(grid.across(), round));
      Edges down = new Edges(soft, grid, true, gaps(grid.down(), round));
      GridFit fit = new GridFit(new Landscape(grid, across, down, moved, cornerError), round);
      if (round == ROUNDS) {
        return fit;
      }
      grid = fit.peaks.get(0).grid();
      moved = fit.peaks.get(0).moved();
    }
  }

  /** The best grid, and after it any that put some dots elsewhere and are nearly as likely. */
  List<Grid> grids() {
    List<Landscape.Place> distinct = new ArrayList<>();
    double least = peaks.get(0).score() - RIVAL_WITHIN - landscape.chance();
    for (Landscape.Place peak : peaks) {
      if (peak.score() > least && distinct.stream().noneMatch(peak::isNear)) {
        distinct.add(peak);
      }
    }
    return distinct.stream().limit(5).map(Landscape.Place::grid).toList();
  }

  /** Whether the picture around a dot is at odds with the best grid. */
  boolean misfits(int x, int y) {
    return peaks.get(0).misfits(x, y);
  }

  private static double[] gaps(Axis axis, int round) {
    if (!axis.hasGaps()) {
      return new double[] {axis.gap()};
    }
    return round < ROUNDS
        ? COARSE_GAPS
        : new double[] {axis.gap() - 0.1, axis.gap(), axis.gap() + 0.1};
  }
}
