package orrery.rigs.camera.image;

import boofcv.struct.image.GrayF32;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotSet;

/** A number for each dot. */
public record DotValues(GrayF32 values) {
  /** Gives a dot's number. */
  public interface Formula {
    double at(int x, int y);
  }

  /** The levels of one cell's dots. */
  public DotValues in(Cell cell) {
    return of(cell.width(), cell.height(), (x, y) -> at(cell.left() + x, cell.top() + y));
  }

  public static DotValues of(int width, int height, Formula formula) {
    GrayF32 values = new GrayF32(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        values.unsafe_set(x, y, (float) formula.at(x, y));
      }
    }
    return new DotValues(values);
  }

  /** The value that this share of the values lie below; 0 if there are none. */
  public static double quantile(DoubleStream values, double share) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  public double quantile(double share) {
    return quantile(all(), share);
  }

  public int width() {
    return values.width;
  }

  public int height() {
    return values.height;
  }

  public double at(int x, int y) {
    return values.unsafe_get(x, y);
  }

  /** Other numbers for the same dots. */
  public DotValues map(Formula formula) {
    return of(width(), height(), formula);
  }

  public DoubleStream all() {
    return where((x, y) -> true);
  }

  public DoubleStream where(DotSet choice) {
    return IntStream.range(0, values.data.length)
        .filter(i -> choice.has(i % width(), i / width()))
        .mapToDouble(i -> values.data[i]);
  }

  /** The values of the dots no further than this from a dot, across or down. */
  public DoubleStream around(int x, int y, int reach) {
    DoubleStream.Builder found = DoubleStream.builder();
    for (int j = Math.max(0, y - reach); j <= Math.min(height() - 1, y + reach); j++) {
      for (int i = Math.max(0, x - reach); i <= Math.min(width() - 1, x + reach); i++) {
        found.add(at(i, j));
      }
    }
    return found.build();
  }

  /** The dots around which the values, none of them below 0, add up to at least so much. */
  public DotSet crowded(int reach, double least) {
    boolean possible = all().sum() >= least;
    return (x, y) -> possible && around(x, y, reach).sum() >= least;
  }

  /** For each dot, the mean of the chosen dots near it; where there are none, the value given. */
  public DotValues localMean(DotSet choice, double reach, double otherwise) {
    double trace = 1e-4;
    DotValues sum =
        new DotValues(
            Picture.blurred(map((x, y) -> choice.has(x, y) ? at(x, y) : 0).values, reach));
    DotValues count =
        new DotValues(Picture.blurred(map((x, y) -> choice.has(x, y) ? 1 : 0).values, reach));
    return map((x, y) -> (sum.at(x, y) + trace * otherwise) / (count.at(x, y) + trace));
  }
}
