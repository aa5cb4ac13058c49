package orrery.rigs.camera.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** The log-odds of each way to move a grid: what it would explain, less how unlikely it is. */
final class GridSearch {
  /** The log-odds that one fully explained block is worth. */
  private static final double EVIDENCE = 30;

  private static final double LENS_SPREAD = 0.06;
  private static final double BOW_SPREAD = 0.15;
  private static final double GAP_SPREAD = 0.5;

  private static final double[] BOLD = {1, 0.5};
  private static final double[] CAREFUL = {0.4, 0.15};

  // The terms that one step moves together: the whole, a side, or one alone.
  private static final int[][] SIDEWAYS = {
    {DotGrid.BOW_X}, {0, 2, 4, 6}, {0, 6}, {2, 4}, {DotGrid.LENS}, {0}, {2}, {4}, {6}
  };
  private static final int[][] UPRIGHT = {
    {1, 3, 5, 7},
    {1, 7},
    {3, 5},
    {1, 3},
    {5, 7},
    {DotGrid.LENS},
    {DotGrid.BOW_Y},
    {1},
    {3},
    {5},
    {7}
  };

  private final DotGrid guess;
  private final DotGrid grid;
  private final EdgeEvidence across;
  private final EdgeEvidence down;
  private final double[] movedBefore;
  private final double[] spread = new double[DotGrid.TERMS];

  private final List<double[]> sideways = steps(SIDEWAYS);
  private final List<double[]> upright = steps(UPRIGHT);
  private final List<double[]> anyWay = new ArrayList<>(sideways);

  GridSearch(
      DotGrid guess,
      DotGrid grid,
      EdgeEvidence across,
      EdgeEvidence down,
      double[] movedBefore,
      double cornerError) {
    this.guess = guess;
    this.grid = grid;
    this.across = across;
    this.down = down;
    this.movedBefore = movedBefore.clone();
    Arrays.setAll(
        spread,
        term ->
            term < DotGrid.LENS ? cornerError : term == DotGrid.LENS ? LENS_SPREAD : BOW_SPREAD);
    // Raising one corner of a long display changes the perspective, which slides its middle
    // sideways several times as far. These steps bow it back.
    for (double[] step : steps(UPRIGHT)) {
      step[DotGrid.BOW_X] =
          -grid.offset(grid.moved(step), grid.across().length() / 2, grid.down().length() / 2).x;
      anyWay.add(step);
    }
  }

  /** How much blocks that hold next to nothing could add to a score by chance. */
  double chance() {
    return EVIDENCE * (across.chance() + down.chance());
  }

  /** The peak above a starting place that is shaken by so many times what is likely. */
  Candidate climb(Random random, double shake) {
    Candidate place = new Candidate();
    Arrays.setAll(
        place.terms, term -> shake * (spread[term] * random.nextGaussian() - movedBefore[term]));
    // The rows come first: they settle the perspective and the lens, on which the columns hang.
    place.climb(upright, BOLD, place::scoreDown);
    place.terms[DotGrid.BOW_X] += 0.4 * shake * random.nextGaussian();
    place.climb(sideways, BOLD, place::scoreAcross);
    place.climb(anyWay, CAREFUL, place::scoreBoth);
    place.score = place.scoreBoth();
    return place;
  }

  private static List<double[]> steps(int[][] together) {
    List<double[]> steps = new ArrayList<>();
    for (int[] terms : together) {
      double[] step = new double[DotGrid.TERMS];
      Arrays.stream(terms).forEach(term -> step[term] = term == DotGrid.LENS ? 0.015 : 0.2);
      steps.add(step);
    }
    return steps;
  }

  // Sharper at 0 than a Gaussian, since corners are often exact and lenses often good.
  private static double unlikeliness(double deviations) {
    return 1.2 * Math.abs(deviations) + deviations * deviations / 6;
  }

  /** One way to move the grid. */
  final class Candidate {
    private final double[] terms = new double[DotGrid.TERMS];
    private int gapAcross = (across.gaps() - 1) / 2;
    private int gapDown = (down.gaps() - 1) / 2;
    private double score;

    double score() {
      return score;
    }

    /** The terms of all moves since the first guess. */
    double[] moved() {
      return IntStream.range(0, terms.length).mapToDouble(i -> movedBefore[i] + terms[i]).toArray();
    }

    DotGrid grid() {
      return grid.moved(terms).withGaps(across.gap(gapAcross), down.gap(gapDown));
    }

    boolean isNear(Candidate other) {
      return Math.max(across.apart(terms, other.terms), down.apart(terms, other.terms)) < 0.6;
    }

    boolean misfits(int x, int y) {
      return across.misfits(x, y, terms, gapAcross) || down.misfits(x, y, terms, gapDown);
    }

    private void climb(List<double[]> steps, double[] strides, DoubleSupplier height) {
      for (double stride : strides) {
        double before;
        double best;
        do {
          gapAcross = bestGap(across);
          gapDown = bestGap(down);
          before = height.getAsDouble();
          best = before;
          for (double[] step : steps) {
            double forward = attempt(step, stride, best, height);
            best = forward > best ? forward : attempt(step, -stride, best, height);
          }
        } while (best > before + Math.max(0.3, 0.002 * before));
      }
    }

    /** Takes a step if it leads higher, and gives the height that it ends at. */
    private double attempt(double[] step, double stride, double from, DoubleSupplier height) {
      Arrays.setAll(terms, i -> terms[i] + stride * step[i]);
      double reached = height.getAsDouble();
      if (reached > from) {
        return reached;
      }
      Arrays.setAll(terms, i -> terms[i] - stride * step[i]);
      return from;
    }

    private int bestGap(EdgeEvidence edges) {
      double[] scores =
          IntStream.range(0, edges.gaps()).mapToDouble(gap -> evidence(edges, gap)).toArray();
      return IntStream.range(0, scores.length).reduce(0, (a, b) -> scores[b] > scores[a] ? b : a);
    }

    private double evidence(EdgeEvidence edges, int gap) {
      double likely = (edges == across ? guess.across() : guess.down()).gap();
      return EVIDENCE * edges.score(terms, gap)
          - unlikeliness((edges.gap(gap) - likely) / GAP_SPREAD);
    }

    private double scoreAcross() {
      return evidence(across, gapAcross) - cost();
    }

    private double scoreDown() {
      return evidence(down, gapDown) - cost();
    }

    private double scoreBoth() {
      return scoreDown() + evidence(across, gapAcross);
    }

    private double cost() {
      double cost = 0;
      for (int term = 0; term < terms.length; term++) {
        cost += unlikeliness((movedBefore[term] + terms[term]) / spread[term]);
      }
      return cost;
    }
  }
}
