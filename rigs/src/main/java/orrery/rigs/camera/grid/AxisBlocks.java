package orrery.rigs.camera.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * An axis cut into the stretches in which {@link EdgeEvidence} are judged: its cells, or a few dots
 * each.
 */
record AxisBlocks(Axis axis, int size) {
  /** The distance between samples, in dot pitches. */
  static final double STEP = 1.0 / 3;

  private static final int BEYOND = 2;
  private static final int NEIGHBOURS = 4;
  private static final double FILL = 0.9;
  private static final double BLUR = 0.28;
  private static final double RIDGE = 0.01;
  private static final double GAP_WORTH = 0.1;

  static AxisBlocks of(Axis axis, int usualSize) {
    return new AxisBlocks(axis, axis.hasGaps() ? axis.cell() : Math.min(usualSize, axis.dots()));
  }

  int count() {
    return (axis.dots() + size - 1) / size;
  }

  int firstDot(int block) {
    return Math.min(block * size, axis.dots() - size);
  }

  int of(int dot) {
    return dot / size;
  }

  double middle(int block) {
    return axis.centre(firstDot(block)) + (size - 1) / 2.0;
  }

  /** How many steps a block is sampled in. They reach a little beyond its dots. */
  int steps() {
    return 3 * size + 2 * BEYOND;
  }

  /** Where a sample lies, from the block's middle. */
  double sample(int index) {
    return (index - steps() / 2.0) * STEP;
  }

  /** Whether a step is used. Those furthest outside the dot area are not: a bezel may be there. */
  boolean uses(int block, int step) {
    return (step > 0 || before(block) > 0) && (step < steps() - 1 || after(block) > 0);
  }

  /** Blocks with the same key have the same dots around them. */
  int key(int block) {
    return before(block) * (NEIGHBOURS + 1) + after(block);
  }

  /** Where a block's middle would lie if the same length were divided with another gap. */
  double middle(int block, double gap) {
    return new AxisBlocks(axis.withGap(gap), size).middle(block) * pitch(gap);
  }

  /**
   * The matrix that keeps, of the changes in level along a line through a block, what dots of any
   * levels could have made if they stood so far from their places and had that gap.
   */
  DMatrixRMaj projection(int block, double gap, double shift) {
    AxisBlocks other = new AxisBlocks(axis.withGap(gap), size);
    int first = firstDot(block) - before(block);
    DMatrixRMaj shapes = new DMatrixRMaj(before(block) + size + after(block), steps());
    double[] covered = new double[steps() + 1];
    for (int dot = 0; dot < shapes.numRows; dot++) {
      double centre = (other.axis.centre(first + dot) - other.middle(block)) * pitch(gap) + shift;
      double[] shape =
          IntStream.rangeClosed(0, steps()).mapToDouble(i -> shape(sample(i) - centre)).toArray();
      Arrays.setAll(covered, i -> covered[i] + shape[i]);
      for (int i = 0; i < steps(); i++) {
        shapes.set(dot, i, uses(block, i) ? shape[i + 1] - shape[i] : 0);
      }
    }
    DMatrixRMaj overlap = CommonOps_DDRM.multTransB(shapes, shapes, null);
    for (int dot = 0; dot < shapes.numRows; dot++) {
      overlap.add(dot, dot, RIDGE);
    }
    CommonOps_DDRM.invert(overlap);
    DMatrixRMaj projection =
        CommonOps_DDRM.multTransA(shapes, CommonOps_DDRM.mult(overlap, shapes, null), null);
    if (axis.hasGaps()) {
      favourBareGaps(projection, covered);
    }
    return projection;
  }

  /**
   * A solid cell's edges fit as well a whole dot further on, with the gap taken for a dot. So it
   * also counts how far the dots together stand out from the gaps.
   */
  private void favourBareGaps(DMatrixRMaj projection, double[] covered) {
    double mean = Arrays.stream(covered).average().orElseThrow();
    double size = Arrays.stream(covered).map(each -> (each - mean) * (each - mean)).sum() + 0.3;
    DMatrixRMaj bySteps = new DMatrixRMaj(steps(), 1);
    double sum = 0;
    for (int i = 0; i < steps(); i++) {
      sum += covered[i] - mean;
      bySteps.set(i, sum);
    }
    CommonOps_DDRM.multAddTransB(GAP_WORTH / size, bySteps, bySteps, projection);
  }

  private double pitch(double gap) {
    return axis.length() / axis.withGap(gap).length();
  }

  private int before(int block) {
    return Math.min(NEIGHBOURS, firstDot(block));
  }

  private int after(int block) {
    return Math.min(NEIGHBOURS, axis.dots() - firstDot(block) - size);
  }

  private static double shape(double fromCentre) {
    return Math.abs(fromCentre) > 2 ? 0 : edge(fromCentre + FILL / 2) - edge(fromCentre - FILL / 2);
  }

  // A logistic curve with this slope is within 0.01 of a Gaussian blur's edge.
  private static double edge(double distance) {
    return 1 / (1 + Math.exp(-1.7 * distance / BLUR));
  }
}
