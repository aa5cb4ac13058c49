package orrery.rigs.camera.image;

import boofcv.alg.filter.blur.BlurImageOps;
import boofcv.alg.interpolate.InterpolatePixelS;
import boofcv.alg.misc.PixelMath;
import boofcv.concurrency.BoofConcurrency;
import boofcv.factory.interpolate.FactoryInterpolation;
import boofcv.struct.border.BorderType;
import boofcv.struct.image.GrayF32;
import georegression.struct.point.Point2D_F64;

/** A photograph in grey levels from 0 to 255. Pixel (0, 0) covers the square from 0 to 1. */
public final class Picture {
  static {
    // Its worker threads would compete with the timing of other slots.
    BoofConcurrency.USE_CONCURRENT = false;
  }

  private final GrayF32 grey;
  private final InterpolatePixelS<GrayF32> between;

  public Picture(GrayF32 grey) {
    this(grey, FactoryInterpolation.bilinearPixelS(grey, BorderType.EXTENDED));
  }

  private Picture(GrayF32 grey, InterpolatePixelS<GrayF32> between) {
    this.grey = grey;
    this.between = between;
  }

  /**
   * The picture for reading dots so many pixels apart. Between few pixels, straight lines would
   * blur the dots, so it is then enlarged along cubic curves wherever it is sampled.
   */
  public Picture suitedTo(double pitch) {
    if (pitch >= 3.8) {
      return this;
    }
    InterpolatePixelS<GrayF32> cubic = FactoryInterpolation.bicubicS(-0.75f, 0, 255, GrayF32.class);
    cubic.setImage(grey);
    return new Picture(grey, cubic);
  }

  public int width() {
    return grey.width;
  }

  public int height() {
    return grey.height;
  }

  public GrayF32 grey() {
    return grey;
  }

  public float at(Point2D_F64 point) {
    return between.get(within(point.x, grey.width), within(point.y, grey.height));
  }

  private static float within(double place, int size) {
    return place > 0.5 ? (float) Math.min(size - 1, place - 0.5) : 0;
  }

  public Picture minus(Picture other) {
    GrayF32 difference = grey.createSameShape();
    PixelMath.subtract(grey, other.grey, difference);
    return new Picture(difference);
  }

  public Picture blurred(double sigma) {
    return new Picture(blurred(grey, sigma));
  }

  public static GrayF32 blurred(GrayF32 levels, double sigma) {
    return BlurImageOps.gaussian(levels, null, sigma, (int) Math.ceil(2.5 * sigma), null);
  }
}
