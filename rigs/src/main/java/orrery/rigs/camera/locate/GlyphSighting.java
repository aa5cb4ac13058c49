package orrery.rigs.camera.locate;

import georegression.struct.point.Point2D_F64;

/**
 * Something in a picture that looks like a character.
 *
 * @param centre of its cell's 5 × 7 dots, in pixels
 * @param right from one dot to the next in a row
 * @param down from one dot to the next in a column
 * @param likeness its correlation with the nearest glyph
 */
record GlyphSighting(Point2D_F64 centre, Point2D_F64 right, Point2D_F64 down, double likeness) {
  /** The pixel at a place in dot pitches from the cell's top left corner. */
  Point2D_F64 at(double x, double y) {
    double across = x - GlyphTemplates.WIDTH / 2.0;
    double below = y - GlyphTemplates.HEIGHT / 2.0;
    return new Point2D_F64(
        centre.x + across * right.x + below * down.x, centre.y + across * right.y + below * down.y);
  }

  /** Whether another could be on the same display, having about the same size and direction. */
  boolean resembles(GlyphSighting other) {
    return right.distance(other.right) < 0.3 * right.norm()
        && down.distance(other.down) < 0.3 * down.norm();
  }

  /** How many dots to the right and below another lies. */
  Point2D_F64 offsetOf(GlyphSighting other) {
    Point2D_F64 across = right.plus(other.right).times(0.5);
    Point2D_F64 below = down.plus(other.down).times(0.5);
    double x = other.centre.x - centre.x;
    double y = other.centre.y - centre.y;
    double area = across.x * below.y - across.y * below.x;
    return new Point2D_F64(
        (x * below.y - y * below.x) / area, (across.x * y - across.y * x) / area);
  }
}
