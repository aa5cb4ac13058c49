package orrery.rigs.camera;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;

/** Photographs dots badly, as a {@link Scene} says, into JPEG files. */
public final class Photographer {
  private static final double BEZEL = 28;
  private static final double ROOM_LIGHT = 0.06;
  private static final float[] GRAIN = grain();

  private final Scene scene;
  private final Optics optics;
  private final Random random;
  private final int pixels;

  /** For each pixel, the four dots that it may overlap, and how much of it each covers. */
  private final int[] dot;

  private final float[] cover;
  private final float[] backlight;
  private final float[] glare;

  public Photographer(Scene scene) {
    this.scene = scene;
    optics = new Optics(scene);
    random = new Random(scene.seed);
    pixels = optics.width * optics.height;
    dot = new int[4 * pixels];
    cover = new float[4 * pixels];
    backlight = new float[pixels];
    glare = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      trace(i, optics.looksAt(i % optics.width + 0.5, i / optics.width + 0.5));
    }
  }

  /**
   * The true corners, each moved by up to so many pixels across and down, as a person gives them.
   */
  public String corners(double error) {
    return Arrays.stream(optics.corners())
        .mapToObj(
            each -> String.format(Locale.ROOT, "%.1f", each + error * random.nextDouble(-1, 1)))
        .collect(Collectors.joining(","));
  }

  public byte[] photograph(Dots dots) {
    return photograph(ink(dots), 1);
  }

  /**
   * Takes how far each dot is on, row by row, and the backlight's or the VFD's level, from 0 to 1.
   */
  public byte[] photograph(float[] ink, double light) {
    boolean glows = scene.glass.look() == Glass.Look.FLUORESCENT;
    float[] frame = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      double level = BEZEL;
      if (backlight[i] > 0) {
        double on = 0;
        for (int j = 4 * i; j < 4 * i + 4; j++) {
          on += cover[j] * (scene.ghost + (1 - scene.ghost) * ink[dot[j]] * (glows ? light : 1));
        }
        level =
            (scene.bare + (scene.lit - scene.bare) * on)
                * backlight[i]
                * (glows ? 1 : ROOM_LIGHT + (1 - ROOM_LIGHT) * light);
      }
      frame[i] = (float) (level + (255 - level) * glare[i]);
    }
    return jpeg(blurred(blurred(frame, 1), optics.width));
  }

  public static float[] ink(Dots dots) {
    float[] ink = new float[dots.width() * dots.height()];
    for (int i = 0; i < ink.length; i++) {
      ink[i] = dots.at(i % dots.width(), i / dots.width()) == Dot.ON ? 1 : 0;
    }
    return ink;
  }

  private void trace(int pixel, double[] place) {
    double x = place[0] - optics.glassWidth / 2;
    double y = place[1] - optics.glassHeight / 2;
    if (scene.glare > 0) {
      double across = (x - scene.glareX * optics.glassWidth) / scene.glareSize;
      double down = (y - scene.glareY * optics.glassHeight) / scene.glareSize;
      glare[pixel] =
          (float) Math.min(1, scene.glare * Math.exp(-(across * across + down * down) / 2));
    }
    if (Math.abs(x) > optics.glassWidth / 2 + scene.margin
        || Math.abs(y) > optics.glassHeight / 2 + scene.margin) {
      return;
    }
    double along =
        x / optics.glassWidth * Math.cos(scene.gradientAngle)
            + y / optics.glassHeight * Math.sin(scene.gradientAngle);
    backlight[pixel] = (float) (1 - scene.gradient * Math.min(1.3, (along + 0.5) * (along + 0.5)));
    Glass glass = scene.glass;
    double[] columns =
        overlaps(place[0], glass.width(), glass.graphic() ? glass.width() : 5, scene.gapAcross);
    double[] rows =
        overlaps(place[1], glass.height(), glass.graphic() ? glass.height() : 8, scene.gapDown);
    for (int i = 0; i < 4; i++) {
      dot[4 * pixel + i] = (int) rows[i / 2] * glass.width() + (int) columns[i % 2];
      cover[4 * pixel + i] = (float) (rows[2 + i / 2] * columns[2 + i % 2]);
    }
  }

  /** The two dots nearest to a pixel along one side, and how much of the pixel each covers. */
  private double[] overlaps(double place, int dots, int together, double gap) {
    double cell = Math.floor((place - 0.5) / (together + gap));
    int before =
        (int)
            (cell * together
                + Math.min(together - 1, Math.floor(place - 0.5 - cell * (together + gap))));
    double[] found = new double[4];
    for (int i = 0; i < 2; i++) {
      int index = Math.max(0, Math.min(dots - 2, before)) + i;
      double middle = index + 0.5 + index / together * gap;
      double half = 0.5 / scene.pixels;
      found[i] = index;
      found[2 + i] =
          Math.max(
                  0,
                  Math.min(place + half, middle + scene.fill / 2)
                      - Math.max(place - half, middle - scene.fill / 2))
              / (2 * half);
    }
    return found;
  }

  private float[] blurred(float[] frame, int stride) {
    double sigma = scene.blur * scene.pixels;
    int reach = (int) Math.ceil(2.5 * sigma);
    double[] bell =
        IntStream.rangeClosed(-reach, reach)
            .mapToDouble(i -> Math.exp(-i * i / (2 * sigma * sigma)))
            .toArray();
    double sum = Arrays.stream(bell).sum();
    float[] soft = frame.clone();
    Arrays.fill(soft, reach * stride, pixels - reach * stride, 0);
    for (int tap = -reach; tap <= reach; tap++) {
      float weight = (float) (bell[tap + reach] / sum);
      int offset = tap * stride;
      for (int i = reach * stride; i < pixels - reach * stride; i++) {
        soft[i] += weight * frame[i + offset];
      }
    }
    return soft;
  }

  private byte[] jpeg(float[] frame) {
    BufferedImage image =
        new BufferedImage(optics.width, optics.height, BufferedImage.TYPE_3BYTE_BGR);
    byte[] bgr = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    float[] tint =
        scene.lightDots ? new float[] {1.05f, 1.05f, 0.88f} : new float[] {0.6f, 1.08f, 1};
    int start = random.nextInt(GRAIN.length);
    for (int i = 0; i < pixels; i++) {
      float level = frame[i] + (float) scene.noise * GRAIN[(start + i) % GRAIN.length];
      for (int band = 0; band < 3; band++) {
        float tinted = level * (tint[band] + (1 - tint[band]) * glare[i]);
        bgr[3 * i + band] = (byte) Math.max(0, Math.min(255, (int) tinted));
      }
    }
    return jpeg(image, scene.quality);
  }

  public static byte[] jpeg(BufferedImage image, float quality) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    settings.setCompressionQuality(quality);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return file.toByteArray();
  }

  private static float[] grain() {
    Random random = new Random(0);
    float[] grain = new float[300_007];
    for (int i = 0; i < grain.length; i++) {
      grain[i] = (float) random.nextGaussian();
    }
    return grain;
  }
}
