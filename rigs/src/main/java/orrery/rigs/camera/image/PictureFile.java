package orrery.rigs.camera.image;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.exif.ExifIFD0Directory;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.plugins.jpeg.JPEGHuffmanTable;
import javax.imageio.plugins.jpeg.JPEGImageReadParam;
import javax.imageio.plugins.jpeg.JPEGQTable;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Decodes picture files. An exception's message says what is wrong with one. */
public final class PictureFile {
  public static final int LARGEST = 100 << 20;
  private static final long MOST_PIXELS = 25_000_000;
  private static final long MOST_PIXELS_HALVED = 65_000_000;

  /** A picture, and how many times smaller than its file it is along each side. */
  public record Reduced(ColourPicture picture, int times) {}

  private PictureFile() {}

  public static byte[] contents(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(LARGEST);
    }
  }

  /** The picture, turned as its EXIF orientation says. */
  public static ColourPicture decode(byte[] file) throws IOException {
    return decode(file, MOST_PIXELS).picture;
  }

  /** As {@link #decode}, but a phone's largest pictures are taken too, at half size. */
  public static Reduced decodeToFit(byte[] file) throws IOException {
    return decode(file, MOST_PIXELS_HALVED);
  }

  private static Reduced decode(byte[] file, long mostPixels) throws IOException {
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      var readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new IOException("it is not a JPEG, PNG, BMP, GIF or TIFF picture");
      }
      Reduced stored = decode(readers.next(), in, mostPixels);
      return new Reduced(stored.picture.oriented(orientation(file)), stored.times);
    }
  }

  private static Reduced decode(ImageReader reader, ImageInputStream in, long mostPixels)
      throws IOException {
    try {
      reader.setInput(in, true, true);
      // A JPEG that ends early only draws a warning, and its missing part would read as even grey.
      List<String> warnings = new ArrayList<>();
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      long pixels = (long) reader.getWidth(0) * reader.getHeight(0);
      if (pixels > mostPixels) {
        throw new IOException(
            "it has more than %s million pixels. Crop it to the display, or set the camera to a lower resolution"
                .formatted(mostPixels / 1_000_000));
      }
      int times = pixels > MOST_PIXELS ? 2 : 1;
      ImageReadParam settings = settings(reader);
      settings.setSourceSubsampling(times, times, 0, 0);
      BufferedImage image = reader.read(0, settings);
      if (warnings.stream().anyMatch(w -> w.contains("Truncated") || w.contains("premature end"))) {
        throw new IOException("it is cut short");
      }
      return new Reduced(new ColourPicture(image.getWidth(), image.getHeight(), bgr(image)), times);
    } catch (RuntimeException e) {
      throw new IOException("it is damaged", e);
    } finally {
      reader.dispose();
    }
  }

  /** Webcams leave the Huffman tables out of their frames, and mean the standard ones. */
  private static ImageReadParam settings(ImageReader reader) {
    ImageReadParam settings = reader.getDefaultReadParam();
    if (settings instanceof JPEGImageReadParam jpeg) {
      jpeg.setDecodeTables(
          new JPEGQTable[] {JPEGQTable.K1Luminance, JPEGQTable.K2Chrominance},
          new JPEGHuffmanTable[] {
            JPEGHuffmanTable.StdDCLuminance, JPEGHuffmanTable.StdDCChrominance
          },
          new JPEGHuffmanTable[] {
            JPEGHuffmanTable.StdACLuminance, JPEGHuffmanTable.StdACChrominance
          });
    }
    return settings;
  }

  private static byte[] bgr(BufferedImage image) {
    if (image.getType() == BufferedImage.TYPE_3BYTE_BGR) {
      return ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    }
    int width = image.getWidth();
    byte[] bgr = new byte[3 * width * image.getHeight()];
    boolean grey = image.getColorModel().getNumColorComponents() == 1;
    long white = (1L << image.getColorModel().getComponentSize(0)) - 1;
    int[] row = new int[width];
    for (int y = 0; y < image.getHeight(); y++) {
      if (grey) {
        // getRGB would take these levels for linear light and brighten them.
        image.getRaster().getSamples(0, y, width, 1, 0, row);
        Arrays.setAll(row, x -> (int) (row[x] * 255L / white) * 0x010101);
      } else {
        image.getRGB(0, y, width, 1, row, 0, width);
      }
      for (int i = 0; i < 3 * width; i++) {
        bgr[3 * y * width + i] = (byte) (row[i / 3] >> (8 * (i % 3)));
      }
    }
    return bgr;
  }

  private static int orientation(byte[] file) {
    try {
      ExifIFD0Directory exif =
          ImageMetadataReader.readMetadata(new ByteArrayInputStream(file))
              .getFirstDirectoryOfType(ExifIFD0Directory.class);
      Integer tag = exif == null ? null : exif.getInteger(ExifIFD0Directory.TAG_ORIENTATION);
      return tag == null ? 1 : tag;
    } catch (ImageProcessingException | IOException | RuntimeException unreadable) {
      // A viewer also shows a picture with damaged metadata as it is stored.
      return 1;
    }
  }
}
