package orrery.rigs.camera;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.rig.RigFailure;

/**
 * Calibrates on seeded scenes of every model, and counts what passes that should and should not.
 */
class AccuracyTest {
  @TempDir Path folder;
  private final List<String> wrongPassed = new ArrayList<>();
  private final List<String> rightNotPassed = new ArrayList<>();
  private final List<String> notLocated = new ArrayList<>();
  private int right;
  private int wrong;
  private int faults;

  @Test
  void oneSceneOfEachModel() {
    judge(0, 5);
  }

  @Test
  @Tag("long")
  void twoHundredScenes() {
    judge(1000, 200);
  }

  private void judge(int firstSeed, int scenes) {
    List<Profile> models = Profiles.all();
    for (int seed = firstSeed; seed < firstSeed + scenes; seed++) {
      Profile profile = models.get(seed % models.size());
      Scene scene = new Scene(profile.glass(), seed);
      try {
        judge(profile, scene, new Random(seed * 7919L));
      } catch (RigFailure refusal) {
        notLocated.add(scene + ": " + refusal.getMessage());
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%d scenes: %d of %d right screens passed, %d of %d wrong screens passed, %d of %d faulty dots located%n",
        scenes,
        right - rightNotPassed.size(),
        right,
        wrongPassed.size(),
        wrong,
        faults - notLocated.size(),
        faults);
    assertThat(wrongPassed).isEmpty();
    assertThat(notLocated).isEmpty();
    assertThat(rightNotPassed).hasSizeLessThanOrEqualTo(right / 100);
  }

  private void judge(Profile profile, Scene scene, Random random) {
    Glass glass = profile.glass();
    Studio studio = new Studio(profile, scene, folder).calibrated();
    for (Sample sample :
        List.of(Sample.TEXT, Sample.values()[1 + random.nextInt(Sample.values().length - 1)])) {
      Dots dots = sample.dots(glass, random);
      studio.defects = driven -> dots;
      Screen shown =
          sample == Sample.TEXT
              ? new Screen(dots, CellFont.of(Map.of()).read(dots, glass), null, null)
              : only(glass, dots);
      Screen seen = studio.look();
      right++;
      if (shown.match(seen) != Match.HOLDS) {
        rightNotPassed.add(scene + " " + sample);
      }
      for (Screen other : nearMisses(glass, shown, random)) {
        wrong++;
        if (other.match(seen) == Match.HOLDS) {
          wrongPassed.add(scene + " " + sample);
        }
      }
    }
    locateFaultyDotsOfNextUnit(studio, scene, random);
  }

  /** Screens that differ from the one shown by a dot, by a shift of a dot, or by a character. */
  private static List<Screen> nearMisses(Glass glass, Screen shown, Random random) {
    Dots dots = shown.dots();
    List<Screen> misses = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      int x = random.nextInt(dots.width());
      int y = random.nextInt(dots.height());
      misses.add(
          Screen.unknown(glass)
              .withDots(x, y, Dots.filled(1, 1, Dot.of(dots.at(x, y) == Dot.OFF))));
      int row = random.nextInt(glass.rows());
      int column = random.nextInt(glass.columns());
      char[] text = shown.rows().get(row).toCharArray();
      if (text[column] != Screen.UNKNOWN) {
        text[column] = (char) (' ' + (text[column] - ' ' + random.nextInt(1, 94)) % 94);
        misses.add(Screen.unknown(glass).withRow(row + 1, new String(text)));
      }
    }
    Dots shifted = dots.with(1, 0, dots.crop(0, 0, dots.width() - 1, dots.height()));
    if (!shifted.equals(dots)) {
      misses.add(only(glass, shifted));
    }
    return misses;
  }

  private void locateFaultyDotsOfNextUnit(Studio studio, Scene scene, Random random) {
    Glass glass = scene.glass;
    scene.reseat(random);
    studio.photographer = new Photographer(scene);
    // One fault in four lies in a corner, where it also spoils the display's outline.
    boolean corner = random.nextInt(4) == 0;
    int x = corner ? random.nextInt(2) * (glass.width() - 1) : random.nextInt(glass.width());
    int y = corner ? random.nextInt(2) * (glass.height() - 1) : random.nextInt(glass.height());
    boolean stuck = random.nextBoolean();
    UnaryOperator<Dots> fault = dots -> dots.with(x, y, Dots.filled(1, 1, Dot.of(stuck)));
    studio.defects = fault;
    faults++;
    studio.calibrated();
    Dots actual = fault.apply(Dots.filled(glass.width(), glass.height(), Dot.of(!stuck)));
    studio.defects = driven -> actual;
    if (!studio.look().dots().equals(actual)) {
      notLocated.add(scene + (stuck ? " stuck " : " dead ") + x + "," + y);
    }
  }

  private static Screen only(Glass glass, Dots dots) {
    return Screen.unknown(glass).withDots(0, 0, dots);
  }
}
