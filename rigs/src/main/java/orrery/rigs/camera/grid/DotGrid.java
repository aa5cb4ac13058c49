package orrery.rigs.camera.grid;

import boofcv.alg.geo.h.HomographyDirectLinearTransform;
import boofcv.struct.geo.AssociatedPair;
import georegression.geometry.GeometryMath_F64;
import georegression.struct.point.Point2D_F64;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.rig.RigFailure;

/**
 * Where each place on the glass lies in a picture: perspective, then a lens's radial distortion.
 */
public final class DotGrid {
  /** The terms that {@link #moved} takes start with each corner's x and y, in dot pitches. */
  static final int LENS = 8;

  /** How far the middle is pushed along and across, by a lens whose axis is off the centre. */
  static final int BOW_X = 9;

  static final int BOW_Y = 10;
  static final int TERMS = 11;

  private static final double FEWEST_PIXELS = 2.4;

  private final Axis across;
  private final Axis down;
  private final Corners corners;
  private final Lens lens;
  private final double width;
  private final double height;
  private final DMatrixRMaj perspective = new DMatrixRMaj(3, 3);

  /**
   * Fitzgibbon's division model about the picture's centre, which has an exact inverse.
   *
   * @param reach the square of the distance from there to the picture's corners
   */
  private record Lens(double x, double y, double reach, double strength, double bowX, double bowY) {
    Lens shaped(double strength, double bowX, double bowY) {
      return new Lens(x, y, reach, strength, bowX, bowY);
    }

    double bend(Point2D_F64 point) {
      return strength * point.distance2(x, y) / reach;
    }

    void scale(Point2D_F64 point, double by) {
      point.setTo(x + (point.x - x) * by, y + (point.y - y) * by);
    }
  }

  private DotGrid(Axis across, Axis down, Corners corners, Lens lens) {
    this.across = across;
    this.down = down;
    this.corners = corners;
    this.lens = lens;
    this.width = across.length();
    this.height = down.length();
    List<AssociatedPair> pairs = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Point2D_F64 straight = new Point2D_F64(corners.x(i), corners.y(i));
      lens.scale(straight, 1 / (1 + lens.bend(straight)));
      pairs.add(new AssociatedPair(corner(i), straight));
    }
    new HomographyDirectLinearTransform(true).process(pairs, perspective);
  }

  /** A first guess: the usual gaps and a perfect lens. */
  public static DotGrid within(Corners corners, Glass glass, Picture picture) {
    return within(corners, Axis.across(glass), Axis.down(glass), picture.width(), picture.height());
  }

  /** A first guess with these gaps, in a picture of this size. */
  public static DotGrid within(Corners corners, Axis across, Axis down, int width, int height) {
    double x = width / 2.0;
    double y = height / 2.0;
    return new DotGrid(across, down, corners, new Lens(x, y, x * x + y * y, 0, 0, 0));
  }

  /** The same grid in a copy of the picture that is so many times as large. */
  public DotGrid scaled(double times) {
    return reframed(times, 0, 0);
  }

  /**
   * The same grid in a copy of the picture that is so many times as large, and then moved by so
   * many pixels. The lens's centre goes with it.
   */
  public DotGrid reframed(double times, double right, double below) {
    Lens other =
        new Lens(
            lens.x * times + right,
            lens.y * times + below,
            lens.reach * times * times,
            lens.strength,
            lens.bowX,
            lens.bowY);
    return new DotGrid(across, down, corners.scaled(times).moved(right, below), other);
  }

  public boolean resolvesDots() {
    return pitch() >= FEWEST_PIXELS;
  }

  /** Throws {@link RigFailure} if the picture has too few pixels to tell the dots apart. */
  public void requireResolution() {
    if (!resolvesDots()) {
      throw new RigFailure(
          String.format(
              Locale.ROOT,
              "The display is too small in the picture: %.1f pixels from dot to dot, and 4 are wanted. Move the camera closer, or capture more pixels.",
              pitch()));
    }
  }

  public Corners corners() {
    return corners;
  }

  public Axis across() {
    return across;
  }

  public Axis down() {
    return down;
  }

  /** The pixel at a place that is given in dot pitches from the top left corner. */
  public Point2D_F64 at(double x, double y) {
    double bow = 4 * x / width * (1 - x / width);
    Point2D_F64 point = new Point2D_F64(x + bow * lens.bowX, y + bow * lens.bowY);
    GeometryMath_F64.mult(perspective, point, point);
    lens.scale(point, 2 / (1 + Math.sqrt(Math.max(0, 1 - 4 * lens.bend(point)))));
    return point;
  }

  public Point2D_F64 dot(int x, int y) {
    return at(across.centre(x), down.centre(y));
  }

  /** Pixels from one dot to the next, where they are fewest. */
  public double pitch() {
    double least = Double.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      Point2D_F64 place = corner(i);
      Point2D_F64 pixel = at(place.x, place.y);
      least = Math.min(least, pixel.distance(at(place.x + 1, place.y)));
      least = Math.min(least, pixel.distance(at(place.x, place.y + 1)));
    }
    return least;
  }

  public DotGrid moved(double[] by) {
    List<Double> pixels = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Point2D_F64 pixel = at(corner(i).x + by[2 * i], corner(i).y + by[2 * i + 1]);
      pixels.addAll(List.of(pixel.x, pixel.y));
    }
    Lens other =
        lens.shaped(lens.strength + by[LENS], lens.bowX + by[BOW_X], lens.bowY + by[BOW_Y]);
    return new DotGrid(across, down, new Corners(pixels), other);
  }

  public DotGrid slid(double x, double y) {
    return moved(new double[] {x, y, x, y, x, y, x, y, 0, 0, 0});
  }

  public DotGrid withGaps(double gapAcross, double gapDown) {
    return new DotGrid(across.withGap(gapAcross), down.withGap(gapDown), corners, lens);
  }

  public DotGrid upsideDown() {
    Lens turned = lens.shaped(lens.strength, -lens.bowX, -lens.bowY);
    return new DotGrid(across, down, corners.upsideDown(), turned);
  }

  /** How far from a place another grid puts that place, in this grid's dot pitches. */
  Point2D_F64 offset(DotGrid other, double x, double y) {
    Point2D_F64 here = at(x, y);
    Point2D_F64 right = minus(at(x + 1, y), here);
    Point2D_F64 below = minus(at(x, y + 1), here);
    Point2D_F64 there = minus(other.at(x, y), here);
    double area = right.x * below.y - right.y * below.x;
    return new Point2D_F64(
        (there.x * below.y - there.y * below.x) / area,
        (right.x * there.y - right.y * there.x) / area);
  }

  private static Point2D_F64 minus(Point2D_F64 a, Point2D_F64 b) {
    return new Point2D_F64(a.x - b.x, a.y - b.y);
  }

  private Point2D_F64 corner(int i) {
    return new Point2D_F64(i == 1 || i == 2 ? width : 0, i < 2 ? 0 : height);
  }
}
