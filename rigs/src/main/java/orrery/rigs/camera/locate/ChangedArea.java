package orrery.rigs.camera.locate;

import boofcv.alg.filter.binary.BinaryImageOps;
import boofcv.alg.filter.binary.GThresholdImageOps;
import boofcv.alg.filter.binary.ThresholdImageOps;
import boofcv.alg.filter.blur.BlurImageOps;
import boofcv.alg.misc.ImageStatistics;
import boofcv.alg.misc.PixelMath;
import boofcv.struct.ConnectRule;
import boofcv.struct.image.GrayF32;
import boofcv.struct.image.GrayS32;
import boofcv.struct.image.GrayU8;
import georegression.struct.point.Point2D_F64;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.image.Picture;

/** Finds a display roughly, as the largest thing that changes when all its dots come on. */
public final class ChangedArea {
  private static final double LEAST_CHANGE = 8;
  private static final int FEWEST_PIXELS = 200;

  private ChangedArea() {}

  /** Its corners, with a long side first. Which way up it stands is not known yet. */
  public static Optional<Corners> find(Picture onMinusOff, Glass glass) {
    GrayF32 change = onMinusOff.blurred(1).grey();
    PixelMath.abs(change, change);
    double split = Math.max(LEAST_CHANGE, GThresholdImageOps.computeOtsu(change, 0, 255));
    // Below Otsu's threshold, so that the dim end of an uneven backlight stays in.
    GrayU8 changed =
        ThresholdImageOps.threshold(
            change, null, (float) Math.max(LEAST_CHANGE, 0.7 * split), false);
    int area = ImageStatistics.sum(changed);
    if (area < FEWEST_PIXELS) {
      return Optional.empty();
    }
    double pitch = Math.sqrt((double) area / glass.width() / glass.height());
    Corners corners = corners(largestPart(changed, (int) Math.ceil(1.5 * pitch)), glass);
    return Optional.of(corners).filter(Corners::isClockwise);
  }

  /** The pixels of the largest part, once gaps of up to twice the reach are bridged. */
  private static List<Point2D_F64> largestPart(GrayU8 changed, int reach) {
    GrayU8 bridged = changed.createSameShape();
    PixelMath.multiply(changed, 255, bridged);
    bridged =
        ThresholdImageOps.threshold(
            BlurImageOps.mean(bridged, null, reach, null, null), null, 20, false);
    GrayS32 parts = new GrayS32(changed.width, changed.height);
    int[] sizes = new int[BinaryImageOps.contour(bridged, ConnectRule.EIGHT, parts).size() + 1];
    for (int i = 0; i < parts.data.length; i++) {
      sizes[parts.data[i]] += changed.data[i];
    }
    int largest = IntStream.range(0, sizes.length).reduce(0, (a, b) -> sizes[b] > sizes[a] ? b : a);
    return IntStream.range(0, parts.data.length)
        .filter(i -> parts.data[i] == largest && changed.data[i] != 0)
        .mapToObj(i -> pixel(i % changed.width, i / changed.width))
        .toList();
  }

  private static Point2D_F64 pixel(int x, int y) {
    return new Point2D_F64(x + 0.5, y + 0.5);
  }

  /** The furthest pixels along the diagonals of the part's own axes. */
  private static Corners corners(List<Point2D_F64> part, Glass glass) {
    double x = part.stream().mapToDouble(pixel -> pixel.x).average().orElseThrow();
    double y = part.stream().mapToDouble(pixel -> pixel.y).average().orElseThrow();
    double skew = 0;
    double stretch = 0;
    for (Point2D_F64 pixel : part) {
      skew += 2 * (pixel.x - x) * (pixel.y - y);
      stretch += (pixel.x - x) * (pixel.x - x) - (pixel.y - y) * (pixel.y - y);
    }
    double tilt =
        Math.atan2(skew, stretch) / 2 + (glass.width() < glass.height() ? Math.PI / 2 : 0);
    List<Double> pixels = new ArrayList<>();
    for (int corner = 0; corner < 4; corner++) {
      double angle = tilt + Math.PI * (corner / 2.0 - 0.75);
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      Point2D_F64 furthest =
          Collections.max(part, Comparator.comparingDouble(pixel -> pixel.x * cos + pixel.y * sin));
      pixels.addAll(List.of(furthest.x + cos, furthest.y + sin));
    }
    return new Corners(pixels);
  }
}
