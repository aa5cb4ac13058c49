package orrery.rigs.camera.grid;

import georegression.struct.point.Point2D_F64;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import orrery.rigs.camera.image.Picture;

/**
 * How well dots would explain the changes in level along one axis, for each block of the display,
 * each gap and each shift from where a grid has them. It needs to know neither which dots are on,
 * nor their polarity, nor the backlight's level.
 */
final class EdgeEvidence {
  private static final double SHIFT_STEP = 1.0 / 6;
  private static final int SHIFTS = 33;
  private static final int NO_SHIFT = SHIFTS / 2;

  /** Keeps a block that holds only noise from counting as much as one that holds dots. */
  private static final double QUIET = 0.25;

  /** The energy of one dot that is 50 levels deep, which does the same on a blank screen. */
  private static final double FAINT = 1200;

  private final AxisBlocks along;
  private final AxisBlocks beside;
  private final boolean upright;
  private final double[] gaps;
  private final double[] weight;
  private final double[][][] explained;
  private final double[][] shiftByGap;
  private final double[][] shiftByTerm;

  /** Blocks are numbered along the axis first. */
  EdgeEvidence(List<Picture> pictures, DotGrid grid, boolean upright, double[] gaps) {
    AxisBlocks columns = AxisBlocks.of(grid.across(), 6);
    AxisBlocks rows = AxisBlocks.of(grid.down(), 8);
    this.along = upright ? rows : columns;
    this.beside = upright ? columns : rows;
    this.upright = upright;
    this.gaps = gaps.clone();
    int blocks = along.count() * beside.count();
    weight = new double[blocks];
    explained = new double[gaps.length][blocks][SHIFTS];
    shiftByGap = new double[gaps.length][blocks];
    shiftByTerm = new double[blocks][DotGrid.TERMS];
    tabulate(IntStream.range(0, blocks).mapToObj(block -> scatter(pictures, grid, block)).toList());
    linearise(grid);
  }

  int gaps() {
    return gaps.length;
  }

  double gap(int index) {
    return gaps[index];
  }

  /** The sum over all blocks of the share that is explained, if the grid were so moved. */
  double score(double[] terms, int gap) {
    double score = 0;
    for (int block = 0; block < weight.length; block++) {
      score += explained(block, terms, gap);
    }
    return score;
  }

  /** How much the blocks that hold next to nothing could add to a score by chance. */
  double chance() {
    return 0.1
        * Math.sqrt(
            Arrays.stream(weight).filter(each -> each < QUIET).map(each -> each * each).sum());
  }

  /** The furthest apart that two moves put any block that holds something. */
  double apart(double[] terms, double[] others) {
    return IntStream.range(0, weight.length)
        .filter(block -> weight[block] > QUIET)
        .mapToDouble(block -> Math.abs(shift(block, terms) - shift(block, others)))
        .max()
        .orElse(0);
  }

  /** Whether a dot's block would be explained much better somewhere else. */
  boolean misfits(int x, int y, double[] terms, int gap) {
    int block = beside.of(upright ? x : y) * along.count() + along.of(upright ? y : x);
    double best = 0;
    for (double share : explained[gap][block]) {
      best = Math.max(best, share);
    }
    // Standing out from the gaps also counts, and a half-filled cell can do that better elsewhere.
    return best - explained(block, terms, gap) > (along.axis().hasGaps() ? 0.4 : 0.15);
  }

  private double explained(int block, double[] terms, int gap) {
    double place = NO_SHIFT + (shift(block, terms) + shiftByGap[gap][block]) / SHIFT_STEP;
    if (!(place >= 1 && place < SHIFTS - 2)) {
      return 0;
    }
    double[] shares = explained[gap][block];
    int below = (int) place;
    double part = place - below;
    // Straight lines between the entries would leave ridges on which a search stalls.
    double sag = shares[below] + shares[below + 1] - shares[below - 1] - shares[below + 2];
    return shares[below] + part * (shares[below + 1] - shares[below] + (1 - part) * sag / 4);
  }

  private double shift(int block, double[] terms) {
    double[] slopes = shiftByTerm[block];
    double shift = 0;
    for (int term = 0; term < slopes.length; term++) {
      shift += slopes[term] * terms[term];
    }
    return shift;
  }

  /** The sum, over a line through each of a block's dots, of its changes times their transpose. */
  private double[] scatter(List<Picture> pictures, DotGrid grid, int block) {
    int steps = along.steps();
    double middle = along.middle(block % along.count());
    double[] scatter = new double[steps * steps];
    double[] changes = new double[steps];
    Point2D_F64[] line = new Point2D_F64[steps + 1];
    for (int dot = 0; dot < beside.size(); dot++) {
      double side = beside.axis().centre(beside.firstDot(block / along.count()) + dot);
      Arrays.setAll(
          line,
          i ->
              upright
                  ? grid.at(side, middle + along.sample(i))
                  : grid.at(middle + along.sample(i), side));
      for (Picture picture : pictures) {
        Arrays.setAll(
            changes,
            i ->
                along.uses(block % along.count(), i)
                    ? picture.at(line[i + 1]) - picture.at(line[i])
                    : 0);
        for (int i = 0; i < steps; i++) {
          for (int j = 0; j <= i; j++) {
            scatter[i * steps + j] += changes[i] * changes[j];
          }
        }
      }
    }
    return scatter;
  }

  private void tabulate(List<double[]> scatters) {
    int steps = along.steps();
    double[] energy =
        scatters.stream()
            .mapToDouble(
                each -> IntStream.range(0, steps).mapToDouble(i -> each[i * steps + i]).sum())
            .toArray();
    double floor = QUIET * Arrays.stream(energy).max().orElse(0) + FAINT;
    scatters.forEach(this::dropEvenPart);
    for (int gap = 0; gap < gaps.length; gap++) {
      double width = gaps[gap];
      Map<Integer, List<DMatrixRMaj>> projections = new HashMap<>();
      for (int block = 0; block < weight.length; block++) {
        int place = block % along.count();
        List<DMatrixRMaj> shifted =
            projections.computeIfAbsent(
                along.key(place),
                key ->
                    IntStream.range(0, SHIFTS)
                        .mapToObj(i -> along.projection(place, width, (i - NO_SHIFT) * SHIFT_STEP))
                        .toList());
        for (int i = 0; i < SHIFTS; i++) {
          explained[gap][block][i] =
              trace(shifted.get(i), scatters.get(block)) / (energy[block] + floor);
        }
        weight[block] = energy[block] / (energy[block] + floor);
        if (!along.axis().hasGaps() && (place == 0 || place == along.count() - 1)) {
          levelOutwards(explained[gap][block], place == 0 ? -1 : 1, 0.1 * weight[block]);
        }
        shiftByGap[gap][block] = along.middle(place, width) - along.middle(place);
      }
    }
  }

  /**
   * A grid that sticks out by a whole dot explains a blurred border a little better than the true
   * one does. This takes away any such gain that is no more than the given slack.
   */
  private static void levelOutwards(double[] shares, int outwards, double slack) {
    int dot = (int) Math.round(1 / SHIFT_STEP);
    double[] plain = shares.clone();
    double[] taken = new double[SHIFTS];
    for (int n = dot; n < SHIFTS; n++) {
      int i = outwards > 0 ? n : SHIFTS - 1 - n;
      double gain = plain[i] - plain[i - outwards * dot];
      taken[i] = taken[i - outwards * dot] + (gain > 0 && gain <= slack ? gain : 0);
      shares[i] -= taken[i];
    }
  }

  /** Takes out what is alike all along a block, such as noise, which says nothing about place. */
  private void dropEvenPart(double[] scatter) {
    int steps = along.steps();
    for (int lag = 0; lag < steps; lag++) {
      double sum = 0;
      for (int i = lag; i < steps; i++) {
        sum += scatter[i * steps + i - lag];
      }
      for (int i = lag; i < steps; i++) {
        scatter[i * steps + i - lag] -= sum / (steps - lag);
      }
    }
  }

  /** The trace of the product of two symmetric matrices, from their lower halves. */
  private static double trace(DMatrixRMaj projection, double[] scatter) {
    double[] data = projection.data;
    double sum = 0;
    for (int i = 0; i < projection.numRows; i++) {
      int diagonal = i * projection.numRows + i;
      for (int j = diagonal - i; j < diagonal; j++) {
        sum += data[j] * scatter[j];
      }
      sum += data[diagonal] * scatter[diagonal] / 2;
    }
    return 2 * sum;
  }

  private void linearise(DotGrid grid) {
    double little = 0.01;
    for (int term = 0; term < DotGrid.TERMS; term++) {
      double[] by = new double[DotGrid.TERMS];
      by[term] = little;
      DotGrid moved = grid.moved(by);
      for (int block = 0; block < weight.length; block++) {
        double middle = along.middle(block % along.count());
        double side = beside.middle(block / along.count());
        double shift =
            upright ? grid.offset(moved, side, middle).y : grid.offset(moved, middle, side).x;
        shiftByTerm[block][term] = shift / little;
      }
    }
  }
}
