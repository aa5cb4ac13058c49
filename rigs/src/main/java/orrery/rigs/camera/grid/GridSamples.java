package orrery.rigs.camera.grid;

import boofcv.struct.image.GrayF32;
import java.util.List;
import java.util.stream.IntStream;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;

/** A picture's level at each dot, each gap between cells, and the margin all round. */
public record GridSamples(DotGrid grid, GrayF32 levels) {
  /** The amounts of {@link #sharpened sharpening} that are tried on a picture. */
  public static final List<Double> SHARPENINGS = List.of(0.0, 0.1, 0.2, 0.35);

  private static final double SPREAD = 0.13;

  public static GridSamples of(Picture picture, DotGrid grid) {
    double[] xs = grid.across().nodes();
    double[] ys = grid.down().nodes();
    GrayF32 levels = new GrayF32(xs.length, ys.length);
    for (int y = 0; y < ys.length; y++) {
      for (int x = 0; x < xs.length; x++) {
        float sum = 0;
        for (int i = 0; i < 4; i++) {
          sum +=
              picture.at(
                  grid.at(
                      xs[x] + (i % 2 == 0 ? SPREAD : -SPREAD), ys[y] + (i < 2 ? SPREAD : -SPREAD)));
        }
        levels.set(x, y, sum / 4);
      }
    }
    return new GridSamples(grid, levels);
  }

  /** Takes back this share of the light that blur has moved between neighbours. */
  public GridSamples sharpened(double amount) {
    GrayF32 sharp = levels.createSameShape();
    for (int y = 0; y < levels.height; y++) {
      for (int x = 0; x < levels.width; x++) {
        double around = near(x - 1, y) + near(x + 1, y) + near(x, y - 1) + near(x, y + 1);
        sharp.set(x, y, (float) (near(x, y) + amount * (4 * near(x, y) - around)));
      }
    }
    return new GridSamples(grid, sharp);
  }

  /** The dots alone. */
  public DotValues dots() {
    return DotValues.of(
        grid.across().dots(),
        grid.down().dots(),
        (x, y) -> levels.get(grid.across().node(x), grid.down().node(y)));
  }

  /** The median level of the glass just outside the dots. */
  public double margin() {
    return DotValues.quantile(
        IntStream.range(0, levels.data.length)
            .filter(i -> isMargin(i % levels.width, i / levels.width))
            .mapToDouble(i -> levels.data[i]),
        0.5);
  }

  public boolean isMargin(int x, int y) {
    return x == 0 || y == 0 || x == levels.width - 1 || y == levels.height - 1;
  }

  private double near(int x, int y) {
    return levels.unsafe_get(
        Math.max(0, Math.min(levels.width - 1, x)), Math.max(0, Math.min(levels.height - 1, y)));
  }
}
