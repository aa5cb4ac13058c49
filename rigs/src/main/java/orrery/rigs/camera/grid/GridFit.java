package orrery.rigs.camera.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import orrery.rigs.camera.image.Picture;

/**
 * Fits a grid's corners, gaps and lens to the edges in a picture. Dots repeat, so a grid that is a
 * whole dot out in places fits nearly as well: the search starts from many places, and keeps
 * rivals.
 */
public final class GridFit {
  private static final double[] COARSE_GAPS = {0.45, 0.7, 0.95, 1.25, 1.6, 2};
  private static final int ROUNDS = 3;
  private static final int STARTS = 30;
  private static final double RIVAL_WITHIN = 3;

  private final GridSearch search;
  private final List<GridSearch.Candidate> peaks = new ArrayList<>();

  private GridFit(GridSearch search, int round) {
    this.search = search;
    Random random = new Random(round);
    for (int start = 0; start < STARTS; start++) {
      peaks.add(search.climb(random, Math.min(1, start / 8.0)));
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.score()));
  }

  /**
   * Fits one grid to pictures of the same display.
   *
   * @param cornerError how far the guess's corners are likely to be out, in dot pitches
   */
  public static GridFit of(List<Picture> pictures, DotGrid guess, double cornerError) {
    List<Picture> soft = pictures.stream().map(each -> each.blurred(0.16 * guess.pitch())).toList();
    DotGrid grid = guess;
    double[] moved = new double[DotGrid.TERMS];
    for (int round = 1; ; round++) {
      EdgeEvidence across =
          new EdgeEvidence(soft, grid, false, gaps(guess.across(), grid.across(), round));
      EdgeEvidence down =
          new EdgeEvidence(soft, grid, true, gaps(guess.down(), grid.down(), round));
      GridFit fit =
          new GridFit(new GridSearch(guess, grid, across, down, moved, cornerError), round);
      if (round == ROUNDS) {
        return fit;
      }
      grid = fit.peaks.get(0).grid();
      moved = fit.peaks.get(0).moved();
    }
  }

  /** The best grid, and after it any that put some dots elsewhere and are nearly as likely. */
  public List<DotGrid> grids() {
    List<GridSearch.Candidate> distinct = new ArrayList<>();
    double least = peaks.get(0).score() - RIVAL_WITHIN - search.chance();
    for (GridSearch.Candidate peak : peaks) {
      if (peak.score() > least && distinct.stream().noneMatch(peak::isNear)) {
        distinct.add(peak);
      }
    }
    return distinct.stream().limit(5).map(GridSearch.Candidate::grid).toList();
  }

  /** Whether the picture around a dot is at odds with the best grid. */
  public boolean misfits(int x, int y) {
    return peaks.get(0).misfits(x, y);
  }

  private static double[] gaps(Axis guess, Axis axis, int round) {
    if (!axis.hasGaps()) {
      return new double[] {axis.gap()};
    }
    if (round == ROUNDS) {
      return new double[] {axis.gap() - 0.1, axis.gap(), axis.gap() + 0.1};
    }
    return guess.gap() == Axis.USUAL_GAP
        ? COARSE_GAPS
        : DoubleStream.of(-0.5, -0.25, 0, 0.25, 0.5).map(by -> guess.gap() + by).toArray();
  }
}
