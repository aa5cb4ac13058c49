package orrery.rigs.camera;

import orrery.fixtures.glass.Glass;

/**
 * A pinhole camera with a distorting lens, which follows a ray from each pixel to the glass. The
 * reader works the other way, with a homography and another lens model: they share no geometry.
 */
final class Optics {
  final int width;
  final int height;
  final double glassWidth;
  final double glassHeight;
  private final Scene scene;
  private final double distance;
  private final double[] right;
  private final double[] down;
  private final double[] normal;
  private final double focal;

  Optics(Scene scene) {
    this.scene = scene;
    Glass glass = scene.glass;
    glassWidth = glass.width() + (glass.graphic() ? 0 : (glass.columns() - 1) * scene.gapAcross);
    glassHeight = glass.height() + (glass.graphic() ? 0 : (glass.rows() - 1) * scene.gapDown);
    distance = 2.2 * glassWidth;
    right = turned(1, 0, 0);
    down = turned(0, 1, 0);
    normal = turned(0, 0, 1);
    double least = Double.MAX_VALUE;
    double reachX = 0;
    double reachY = 0;
    for (double[] corner : cornersOnGlass()) {
      double[] here = ideal(corner[0], corner[1]);
      least = Math.min(least, apart(here, ideal(corner[0] + 1, corner[1])));
      least = Math.min(least, apart(here, ideal(corner[0], corner[1] + 1)));
      reachX = Math.max(reachX, Math.abs(here[0]));
      reachY = Math.max(reachY, Math.abs(here[1]));
    }
    focal = scene.pixels / least * (1 + 2.2 * Math.max(0, scene.barrel));
    width =
        scene.frameWidth > 0 ? scene.frameWidth : (int) (2.1 * focal * reachX + 16 * scene.pixels);
    height =
        scene.frameHeight > 0
            ? scene.frameHeight
            : (int) (2.1 * focal * reachY + 16 * scene.pixels);
  }

  /** The place on the glass, from the top left of its dots, that a point of the frame looks at. */
  double[] looksAt(double x, double y) {
    double scale = spread(x - width / 2.0, y - height / 2.0) / focal;
    double[] ray = {(x - width / 2.0) * scale, (y - height / 2.0) * scale, 1};
    double length = distance * normal[2] / dot(ray, normal);
    double[] hit = {ray[0] * length, ray[1] * length, length - distance};
    return new double[] {
      dot(hit, right) + glassWidth / 2 - scene.slideX,
      dot(hit, down) + glassHeight / 2 - scene.slideY
    };
  }

  /** X and y of each corner of the dots in the frame, clockwise from the top left. */
  double[] corners() {
    double[] pixels = new double[8];
    for (int i = 0; i < 4; i++) {
      double[] ideal = ideal(cornersOnGlass()[i][0], cornersOnGlass()[i][1]);
      double scale = focal;
      for (int round = 0; round < 20; round++) {
        scale = focal / spread(ideal[0] * scale, ideal[1] * scale);
      }
      pixels[2 * i] = width / 2.0 + ideal[0] * scale;
      pixels[2 * i + 1] = height / 2.0 + ideal[1] * scale;
    }
    return pixels;
  }

  private double spread(double x, double y) {
    return 1 + scene.barrel * 4 * (x * x + y * y) / (width * width + height * height);
  }

  private double[][] cornersOnGlass() {
    return new double[][] {{0, 0}, {glassWidth, 0}, {glassWidth, glassHeight}, {0, glassHeight}};
  }

  private double[] ideal(double x, double y) {
    double a = x - glassWidth / 2 + scene.slideX;
    double b = y - glassHeight / 2 + scene.slideY;
    double depth = distance + a * right[2] + b * down[2];
    return new double[] {
      (a * right[0] + b * down[0]) / depth, (a * right[1] + b * down[1]) / depth
    };
  }

  private double[] turned(double... vector) {
    turn(vector, 0, 2, scene.yaw);
    turn(vector, 1, 2, scene.tip);
    turn(vector, 0, 1, scene.roll);
    return vector;
  }

  private static void turn(double[] vector, int from, int to, double angle) {
    double first = vector[from];
    vector[from] = first * Math.cos(angle) - vector[to] * Math.sin(angle);
    vector[to] = first * Math.sin(angle) + vector[to] * Math.cos(angle);
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  private static double apart(double[] a, double[] b) {
    return Math.hypot(a[0] - b[0], a[1] - b[1]);
  }
}
