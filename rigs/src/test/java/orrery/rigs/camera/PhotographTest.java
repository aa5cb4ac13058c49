package orrery.rigs.camera;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Match;
import orrery.fixtures.model.Profiles;

/** Single photographs with no calibration, whose corners are given up to a pixel out. */
class PhotographTest {
  private static final List<String> MODELS =
      List.of("lcd2041", "glk12232", "vfd2041", "lcd4041", "glk12232");

  private static Dots read(Scene scene, Dots dots, double cornerError) throws IOException {
    Photographer photographer = new Photographer(scene);
    return Photograph.dots(
        Picture.decode(photographer.photograph(dots)),
        Corners.parse(photographer.corners(cornerError)),
        scene.glass);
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
      Dots dots = sample.dots(scene.glass, new Random(seed * 7919L));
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

  @Test
  void bezelRightUpToTheDotsIsNotTakenForGlass() throws IOException {
    Scene scene = new Scene(Profiles.load("glk12232").glass(), 11);
    scene.bare = 190;
    scene.lit = 30;
    scene.margin = 0;
    Dots dots = Sample.TEXT.dots(scene.glass, new Random(1));
    assertThat(Match.of(dots.rows(), read(scene, dots, 0).rows(), '?')).isNotEqualTo(Match.DIFFERS);
  }
}
