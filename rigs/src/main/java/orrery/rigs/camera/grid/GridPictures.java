package orrery.rigs.camera.grid;

import georegression.struct.point.Point2D_F64;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Optional;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.screen.DotSet;

/** The pictures that are made for people to look at, as PNG. */
public final class GridPictures {
  private static final int PIXELS_A_DOT = 3;

  private GridPictures() {}

  /** The display as if seen squarely, with a dot's width of margin. */
  public static Bytes straightened(Picture picture, DotGrid grid) {
    int width = (int) Math.round((grid.across().length() + 2) * PIXELS_A_DOT);
    int height = (int) Math.round((grid.down().length() + 2) * PIXELS_A_DOT);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
    int[] row = new int[width];
    for (int y = 0; y < height; y++) {
      double down = (y + 0.5) / PIXELS_A_DOT - 1;
      // The low bits are noise, and would double the size of every record.
      Arrays.setAll(row, x -> (int) picture.at(grid.at((x + 0.5) / PIXELS_A_DOT - 1, down)) & 0xF8);
      image.getRaster().setSamples(0, y, width, 1, 0, row);
    }
    return png(image);
  }

  /** A picture with the dot area outlined, a mark on each dot, and a ring round some. */
  public static Bytes overlay(ColourPicture picture, Optional<DotGrid> grid, DotSet ringed) {
    BufferedImage image = picture.image();
    grid.ifPresent(found -> mark(image.createGraphics(), found, ringed));
    return png(image);
  }

  private static void mark(Graphics2D pen, DotGrid grid, DotSet ringed) {
    double pitch = grid.pitch();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    pen.setStroke(new BasicStroke((float) Math.max(1, pitch / 4)));
    for (int y = 0; y < grid.down().dots(); y++) {
      for (int x = 0; x < grid.across().dots(); x++) {
        pen.setColor(ringed.has(x, y) ? Color.RED : Color.GREEN);
        pen.fill(circle(grid.dot(x, y), pitch / 6));
        if (ringed.has(x, y)) {
          pen.draw(circle(grid.dot(x, y), 1.5 * pitch));
        }
      }
    }
    pen.setColor(Color.CYAN);
    pen.draw(border(grid));
    pen.fill(circle(grid.at(-1, -1), pitch));
    pen.dispose();
  }

  private static Path2D border(DotGrid grid) {
    int pieces = 20;
    double width = grid.across().length();
    Path2D border = new Path2D.Double();
    border.moveTo(grid.at(0, 0).x, grid.at(0, 0).y);
    for (int i = 0; i <= 2 * pieces + 1; i++) {
      boolean top = i <= pieces;
      Point2D_F64 point =
          grid.at(width * (top ? i : 2 * pieces + 1 - i) / pieces, top ? 0 : grid.down().length());
      border.lineTo(point.x, point.y);
    }
    border.closePath();
    return border;
  }

  private static Ellipse2D circle(Point2D_F64 centre, double radius) {
    return new Ellipse2D.Double(centre.x - radius, centre.y - radius, 2 * radius, 2 * radius);
  }

  private static Bytes png(BufferedImage image) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(file)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Bytes.copyOf(file.toByteArray());
  }
}
