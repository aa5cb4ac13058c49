package orrery.rigs.camera.photo;

import boofcv.alg.misc.PixelMath;
import boofcv.struct.image.GrayF32;
import java.util.stream.IntStream;
import orrery.rigs.camera.grid.Axis;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.screen.DotSet;

/**
 * What the glass would look like with no dots, worked out from one picture by Horn's retinex:
 * backlight and glare change slowly and dots in steps, so the steps alone add up to the dots.
 */
final class BackgroundEstimate {
  private static final double LEAST_STEP = 10;
  private static final double STEP_SHARE = 0.18;
  private static final int SWEEPS = 150;
  private static final double OVERSHOOT = 1.8;

  private BackgroundEstimate() {}

  static GridSamples of(GridSamples samples) {
    GrayF32 bare = samples.levels().createSameShape();
    PixelMath.subtract(samples.levels(), sumOfSteps(samples), bare);
    return new GridSamples(samples.grid(), Picture.blurred(bare, 1.5));
  }

  /** The greatest difference between neighbours. */
  static double greatestStep(GridSamples samples) {
    GrayF32 levels = samples.levels();
    double greatest = 0;
    for (int y = 1; y < levels.height; y++) {
      for (int x = 1; x < levels.width; x++) {
        greatest = Math.max(greatest, Math.abs(levels.get(x, y) - levels.get(x - 1, y)));
        greatest = Math.max(greatest, Math.abs(levels.get(x, y) - levels.get(x, y - 1)));
      }
    }
    return greatest;
  }

  /** The step from each node to its neighbour, less the slope around it; 0 if little is left. */
  private static DotValues steps(GridSamples samples, int across, int down) {
    DotValues levels = new DotValues(samples.levels());
    double greatest = greatestStep(samples);
    double least = Math.max(LEAST_STEP, STEP_SHARE * greatest);
    DotSet inside = (x, y) -> x + across < levels.width() && y + down < levels.height();
    DotValues change =
        levels.map(
            (x, y) -> inside.has(x, y) ? levels.at(x + across, y + down) - levels.at(x, y) : 0);
    // The edges of dots rise as often as they fall, so what leans one way is the flank of glare.
    DotValues gentle =
        change.map((x, y) -> Math.abs(change.at(x, y)) < 2 * least ? change.at(x, y) : 0);
    DotValues slope = new DotValues(Picture.blurred(gentle.values(), 1.5));
    return change.map(
        (x, y) -> {
          double step = change.at(x, y) - slope.at(x, y);
          return inside.has(x, y) && Math.abs(step) > least ? step : 0;
        });
  }

  /** Solves Poisson's equation by over-relaxation, with 0 wherever there is surely bare glass. */
  private static GrayF32 sumOfSteps(GridSamples samples) {
    int size = samples.levels().data.length;
    int width = samples.levels().width;
    DotValues right = steps(samples, 1, 0);
    DotValues down = steps(samples, 0, 1);
    int[] free =
        IntStream.range(0, size).filter(i -> !isBare(samples, i % width, i / width)).toArray();
    int[][] neighbours = new int[free.length][];
    double[] steps = new double[free.length];
    for (int n = 0; n < free.length; n++) {
      int i = free[n];
      neighbours[n] =
          IntStream.of(
                  i - width,
                  i + width,
                  i % width > 0 ? i - 1 : -1,
                  (i + 1) % width > 0 ? i + 1 : -1)
              .filter(j -> j >= 0 && j < size)
              .toArray();
      int x = i % width;
      int y = i / width;
      steps[n] =
          (x > 0 ? right.at(x - 1, y) : 0)
              - right.at(x, y)
              + (y > 0 ? down.at(x, y - 1) : 0)
              - down.at(x, y);
    }
    GrayF32 dots = samples.levels().createSameShape();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int n = 0; n < free.length; n++) {
        double sum = steps[n];
        for (int j : neighbours[n]) {
          sum += dots.data[j];
        }
        dots.data[free[n]] +=
            (float) (OVERSHOOT * (sum / neighbours[n].length - dots.data[free[n]]));
      }
    }
    return dots;
  }

  // Where gaps cross is safer than the margin, which a bezel may cover.
  private static boolean isBare(GridSamples samples, int x, int y) {
    Axis across = samples.grid().across();
    Axis down = samples.grid().down();
    return (across.hasGaps() && down.hasGaps())
        ? across.isGap(x) && down.isGap(y)
        : samples.isMargin(x, y);
  }
}
