package orrery.rigs.camera.image;

import boofcv.struct.image.GrayF32;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.util.Set;
import orrery.rigs.rig.RigFailure;

/** A photograph in colour, the right way up. */
public final class ColourPicture {
  private final int width;
  private final int height;
  private final byte[] bgr;

  /** Takes blue, green and red for each pixel, row by row, and keeps the array. */
  ColourPicture(int width, int height, byte[] bgr) {
    this.width = width;
    this.height = height;
    this.bgr = bgr;
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public Picture grey(ChannelMix mix) {
    GrayF32 grey = new GrayF32(width, height);
    for (int i = 0; i < grey.data.length; i++) {
      grey.data[i] = mix.grey(bgr[3 * i + 2], bgr[3 * i + 1], bgr[3 * i]);
    }
    return new Picture(grey);
  }

  /** A copy that is a whole number of times smaller, each pixel the mean of those it replaces. */
  public ColourPicture shrunk(int times) {
    if (times == 1) {
      return this;
    }
    int across = Math.max(1, width / times);
    int down = Math.max(1, height / times);
    int columns = Math.min(times, width);
    int rows = Math.min(times, height);
    byte[] small = new byte[3 * across * down];
    for (int i = 0; i < small.length; i++) {
      int first = 3 * times * (i / 3 / across * width + i / 3 % across) + i % 3;
      int sum = 0;
      for (int y = 0; y < rows; y++) {
        for (int x = 0; x < columns; x++) {
          sum += bgr[first + 3 * (y * width + x)] & 0xFF;
        }
      }
      small[i] = (byte) ((sum + rows * columns / 2) / (rows * columns));
    }
    return new ColourPicture(across, down, small);
  }

  /** A copy of an area that lies within the picture. */
  public ColourPicture part(Rectangle area) {
    int row = 3 * area.width;
    byte[] part = new byte[row * area.height];
    for (int y = 0; y < area.height; y++) {
      System.arraycopy(bgr, 3 * ((area.y + y) * width + area.x), part, y * row, row);
    }
    return new ColourPicture(area.width, area.height, part);
  }

  /** Throws {@link RigFailure} unless a later picture from the same camera is as large. */
  public void requireSameSize(ColourPicture later) {
    if (later.width != width || later.height != height) {
      throw new RigFailure(
          "The camera's pictures changed from %d × %d to %d × %d pixels."
              .formatted(width, height, later.width, later.height));
    }
  }

  public ColourPicture meanWith(ColourPicture other) {
    requireSameSize(other);
    byte[] mean = new byte[bgr.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = (byte) (((bgr[i] & 0xFF) + (other.bgr[i] & 0xFF) + 1) / 2);
    }
    return new ColourPicture(width, height, mean);
  }

  /** A copy to draw on. */
  public BufferedImage image() {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    byte[] copy = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    System.arraycopy(bgr, 0, copy, 0, bgr.length);
    return image;
  }

  /** The picture as a viewer shows it, given its EXIF orientation, from 1 to 8. */
  ColourPicture oriented(int orientation) {
    if (orientation < 2 || orientation > 8) {
      return this;
    }
    boolean transposed = orientation >= 5;
    boolean fromRight = Set.of(2, 3, 7, 8).contains(orientation);
    boolean fromBottom = Set.of(3, 4, 6, 7).contains(orientation);
    int across = transposed ? height : width;
    byte[] turned = new byte[bgr.length];
    for (int i = 0; i < width * height; i++) {
      int x = transposed ? i / across : i % across;
      int y = transposed ? i % across : i / across;
      int from = (fromBottom ? height - 1 - y : y) * width + (fromRight ? width - 1 - x : x);
      System.arraycopy(bgr, 3 * from, turned, 3 * i, 3);
    }
    return new ColourPicture(across, transposed ? width : height, turned);
  }
}
