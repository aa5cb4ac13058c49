package orrery.rigs.camera.photo;

import static org.assertj.core.api.Assertions.assertThat;

import georegression.struct.point.Point2D_F64;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.Photographer;
import orrery.rigs.camera.Sample;
import orrery.rigs.camera.Scene;
import orrery.rigs.camera.grid.Axis;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.image.PictureFile;

/** Single photographs with no calibration, whose corners are given up to a pixel out. */
class PhotoReaderTest {
  private static final List<String> MODELS =
      List.of("lcd2041", "glk12232", "vfd2041", "lcd4041", "glk12232");

  private static Dots read(Scene scene, Dots dots, double cornerError) throws IOException {
    Photographer photographer = new Photographer(scene);
    return new PhotoReader(PictureFile.decode(photographer.photograph(dots)), model(scene.glass))
        .read(Corners.parse(photographer.corners(cornerError)))
        .screen()
        .dots();
  }

  private static Profile model(Glass glass) {
    return Profiles.all().stream()
        .filter(each -> each.glass().equals(glass))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void eachKindOfScreen() throws IOException {
    judge(0, Sample.values().length);
  }

  @Test
  @Tag("long")
  void twoHundredPhotographs() throws IOException {
    judge(1000, 210);
  }

  private static void judge(int firstSeed, int count) throws IOException {
    List<String> wrong = new ArrayList<>();
    int whole = 0;
    double unsure = 0;
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      Scene scene = new Scene(Profiles.load(MODELS.get(seed % MODELS.size())).glass(), seed);
      Sample sample = Sample.values()[seed % Sample.values().length];
      Random random = new Random(seed * 7919L);
      Dots dots = sample.dots(scene.glass, random);
      // Wrong dots in letters must be read as they are, not as the font has them.
      for (int flips = sample == Sample.TEXT ? 15 : 0; flips > 0; flips--) {
        int x = random.nextInt(dots.width());
        int y = random.nextInt(dots.height());
        dots = dots.with(x, y, Dots.filled(1, 1, Dot.of(dots.at(x, y) == Dot.OFF)));
      }
      Dots read = read(scene, dots, 1);
      if (Match.of(dots.rows(), read.rows(), '?') == Match.DIFFERS) {
        wrong.add(sample + " " + scene);
      }
      whole += read.equals(dots) ? 1 : 0;
      unsure +=
          100.0
              * read.toString().chars().filter(dot -> dot == '?').count()
              / dots.width()
              / dots.height()
              / count;
    }
    System.out.printf(
        Locale.ROOT,
        "%d photographs: %d with a wrong dot, %d with every dot read, %.2f%% of dots unsure%n",
        count,
        wrong.size(),
        whole,
        unsure);
    assertThat(wrong).isEmpty();
    assertThat(unsure).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void dotsUnderGlareAreUnsureAndTheRestAreRead(boolean lightDots) throws IOException {
    Scene scene = new Scene(Profiles.load("lcd2041").glass(), 11);
    scene.bare = lightDots ? 30 : 190;
    scene.lit = lightDots ? 220 : 40;
    scene.glare = 1.3;
    scene.glareSize = 6;
    Dots dots = Sample.TEXT.dots(scene.glass, new Random(1));
    Dots read = read(scene, dots, 1);
    assertThat(Match.of(dots.rows(), read.rows(), '?')).isEqualTo(Match.UNSURE);
    assertThat(read.toString().chars().filter(dot -> dot == '?').count()).isLessThan(640);
  }

  private static final Profile SMALL =
      Profiles.load("lcd2041").with("glass: {columns: 8, rows: 2}");

  @ParameterizedTest
  @CsvSource({"1, 0", "2, 100", "3, 200"})
  void findsTheDisplayAnyWayUp(int seed, double degrees) throws IOException {
    Scene scene = new Scene(SMALL.glass(), seed);
    scene.roll = Math.toRadians(degrees);
    Dots dots = Sample.TEXT.dots(scene.glass, new Random(seed));
    dots = dots.with(0, 0, Dots.filled(5, 16, Dot.OFF));
    ColourPicture picture = PictureFile.decode(new Photographer(scene).photograph(dots));
    assertThat(new PhotoReader(picture, SMALL).read().screen().dots()).isEqualTo(dots);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 8, 0",
    "2, 16, 0",
    "3, 16, 8",
    "4, 8, 8",
    "5, 0, 8",
    "6, 8, 8",
    "7, 8, 16",
    "8, 0, 16"
  })
  void honoursExifOrientation(int orientation, int x, int y) throws IOException {
    // A white square, the second from the left in the stored picture's top row.
    BufferedImage stored = new BufferedImage(32, 16, BufferedImage.TYPE_3BYTE_BGR);
    stored.createGraphics().fillRect(8, 0, 8, 8);
    byte[] jpeg = Photographer.jpeg(stored, 1);
    Bytes file =
        Bytes.hex("FF D8 FF E1 00 22 45 78 69 66 00 00 4D 4D 00 2A 00 00 00 08 00 01")
            .plus(Bytes.hex("01 12 00 03 00 00 00 01 00 0" + orientation + " 00 00 00 00 00 00"))
            .plus(Bytes.copyOf(Arrays.copyOfRange(jpeg, 2, jpeg.length)));
    Picture shown = PictureFile.decode(file.toArray()).grey(ChannelMix.LUMA);
    assertThat(shown.width()).isEqualTo(orientation < 5 ? 32 : 16);
    assertThat(shown.grey().get(x + 4, y + 4)).isGreaterThan(200);
  }

  @Test
  void bezelRightUpToTheDotsIsNotTakenForGlass() throws IOException {
    Scene scene = new Scene(Profiles.load("glk12232").glass(), 11);
    scene.bare = 190;
    scene.lit = 30;
    scene.margin = 0;
    Dots dots = Sample.TEXT.dots(scene.glass, new Random(1));
    assertThat(Match.of(dots.rows(), read(scene, dots, 0).rows(), '?')).isNotEqualTo(Match.DIFFERS);
  }

  @Test
  void gridInPartOfThePictureKeepsItsLens() {
    Glass glass = SMALL.glass();
    Corners corners = Corners.parse("3000,200,3600,200,3600,400,3000,400");
    double[] barrel = {0, 0, 0, 0, 0, 0, 0, 0, 0.1, 0, 0};
    DotGrid whole = DotGrid.within(corners, Axis.across(glass), Axis.down(glass), 4000, 3000);
    Point2D_F64 inPart = whole.reframed(0.5, -1400, -50).moved(barrel).dot(20, 8);
    Point2D_F64 inWhole = whole.moved(barrel).dot(20, 8);
    assertThat(inPart.distance(inWhole.x / 2 - 1400, inWhole.y / 2 - 50)).isLessThan(0.001);
  }
}
