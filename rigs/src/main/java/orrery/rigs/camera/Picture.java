package orrery.rigs.camera;

import boofcv.alg.filter.blur.BlurImageOps;
import boofcv.alg.interpolate.InterpolatePixelS;
import boofcv.alg.misc.PixelMath;
import boofcv.concurrency.BoofConcurrency;
import boofcv.factory.interpolate.FactoryInterpolation;
import boofcv.struct.border.BorderType;
import boofcv.struct.image.GrayF32;
import georegression.struct.point.Point2D_F64;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** A photograph in grey levels from 0 to 255. Pixel (0, 0) covers the square from 0 to 1. */
final class Picture {
  static final int LARGEST_FILE = 100 << 20;
  private static final long MOST_PIXELS = 25_000_000;

  static {
    // Its worker threads would compete with the timing of other slots.
    BoofConcurrency.USE_CONCURRENT = false;
  }

  private final GrayF32 grey;
  private final InterpolatePixelS<GrayF32> between;

  Picture(GrayF32 grey) {
    this.grey = grey;
    this.between = FactoryInterpolation.bilinearPixelS(grey, BorderType.EXTENDED);
  }

  static byte[] contents(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(LARGEST_FILE);
    }
  }

  /** Decodes a picture file. The exception's message says what is wrong with it. */
  static Picture decode(byte[] file) throws IOException {
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      var readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new IOException("it is not a JPEG, PNG, BMP, GIF or TIFF picture");
      }
      return decode(readers.next(), in);
    }
  }

  private static Picture decode(ImageReader reader, ImageInputStream in) throws IOException {
    try {
      reader.setInput(in);
      // A JPEG that ends early only draws a warning, and its missing part would read as even grey.
      List<String> warnings = new ArrayList<>();
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      if ((long) reader.getWidth(0) * reader.getHeight(0) > MOST_PIXELS) {
        throw new IOException("it has more than 25 million pixels");
      }
      BufferedImage image = reader.read(0);
      if (warnings.stream().anyMatch(warning -> warning.contains("Truncated"))) {
        throw new IOException("it is cut short");
      }
      return new Picture(grey(image));
    } catch (RuntimeException e) {
      throw new IOException("it is damaged", e);
    } finally {
      reader.dispose();
    }
  }

  private static GrayF32 grey(BufferedImage image) {
    int width = image.getWidth();
    GrayF32 grey = new GrayF32(width, image.getHeight());
    if (image.getType() == BufferedImage.TYPE_3BYTE_BGR) {
      byte[] bgr = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
      for (int i = 0; i < grey.data.length; i++) {
        grey.data[i] = luma(bgr[3 * i + 2], bgr[3 * i + 1], bgr[3 * i]);
      }
    } else if (image.getColorModel().getNumColorComponents() == 1) {
      // getRGB would take these levels for linear light and brighten them.
      image.getRaster().getSamples(0, 0, width, grey.height, 0, grey.data);
      PixelMath.multiply(
          grey, 255f / ((1L << image.getColorModel().getComponentSize(0)) - 1), grey);
    } else {
      int[] rgb = image.getRGB(0, 0, width, grey.height, null, 0, width);
      for (int i = 0; i < rgb.length; i++) {
        grey.data[i] = luma(rgb[i] >> 16, rgb[i] >> 8, rgb[i]);
      }
    }
    return grey;
  }

  private static float luma(int red, int green, int blue) {
    return 0.299f * (red & 0xFF) + 0.587f * (green & 0xFF) + 0.114f * (blue & 0xFF);
  }

  int width() {
    return grey.width;
  }

  int height() {
    return grey.height;
  }

  GrayF32 grey() {
    return grey;
  }

  float at(Point2D_F64 point) {
    return between.get((float) point.x - 0.5f, (float) point.y - 0.5f);
  }

  Picture minus(Picture other) {
    GrayF32 difference = grey.createSameShape();
    PixelMath.subtract(grey, other.grey, difference);
    return new Picture(difference);
  }

  Picture meanWith(Picture other) {
    GrayF32 mean = grey.createSameShape();
    PixelMath.add(grey, other.grey, mean);
    PixelMath.divide(mean, 2, mean);
    return new Picture(mean);
  }

  Picture blurred(double sigma) {
    return new Picture(blurred(grey, sigma));
  }

  static GrayF32 blurred(GrayF32 levels, double sigma) {
    return BlurImageOps.gaussian(levels, null, sigma, (int) Math.ceil(2.5 * sigma), null);
  }
}
