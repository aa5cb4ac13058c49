package orrery.rigs.camera.photo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.glass.Screen;
import orrery.rigs.camera.image.PictureFile;
import orrery.rigs.rig.RigFailure;

/** Photographs of real glass, and spoiled copies of them. */
class RealPhotoTest {
  private static final Map<String, UnaryOperator<RealPhoto>> COPIES = new LinkedHashMap<>();

  static {
    COPIES.put("as taken", photo -> photo);
    COPIES.put("30% brighter", photo -> photo.exposed(1.3f));
    COPIES.put("40% darker", photo -> photo.exposed(0.6f));
    COPIES.put("turned by 7°", photo -> photo.moved(7, 1));
    COPIES.put("turned by 90°", photo -> photo.moved(90, 1));
    COPIES.put("turned by 180°", photo -> photo.moved(180, 1));
    COPIES.put("JPEG quality 50", photo -> photo.recompressed(0.5f));
  }

  /** Counts cells. One labelled as custom is wrong if it is read as ASCII, and never right. */
  private static final class Score {
    private final List<String> wrong = new ArrayList<>();
    private int right;
    private int cells;

    void add(RealPhoto photo, Screen screen) {
      String label = String.join("", photo.rows());
      String read = String.join("", screen.rows());
      for (int i = 0; i < label.length(); i++) {
        boolean custom = label.charAt(i) == '?';
        boolean same = !custom && read.charAt(i) == label.charAt(i);
        cells += custom ? 0 : 1;
        right += same ? 1 : 0;
        if (custom ? read.charAt(i) <= '~' : !same && read.charAt(i) != Screen.UNKNOWN) {
          wrong.add(photo.name() + ": cell " + i + " of " + read);
        }
      }
    }

    void check(double leastShare) {
      assertThat(wrong).isEmpty();
      assertThat((double) right).isGreaterThanOrEqualTo(leastShare * cells);
    }

    @Override
    public String toString() {
      return right + " of " + cells + " right, " + wrong.size() + " wrong";
    }
  }

  private static PhotoReader reader(RealPhoto photo) throws IOException {
    return new PhotoReader(PictureFile.decode(photo.file()), photo.profile());
  }

  @Test
  void findsAndReadsTheSmallestLcdAndTheWidestVfd() throws IOException {
    Score score = new Score();
    for (RealPhoto photo : RealPhoto.all()) {
      if (Set.of("menu3.jpg", "vfd40x2.jpg").contains(photo.name())) {
        score.add(photo, reader(photo).read().screen());
      }
    }
    assertThat(score.cells).isPositive();
    score.check(0.98);
  }

  static Set<String> copies() {
    return COPIES.keySet();
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("copies")
  void readsEveryPhotographWithAndWithoutItsCorners(String copy) throws IOException {
    Score lcd = new Score();
    Score vfd = new Score();
    Score unaided = new Score();
    int found = 0;
    for (RealPhoto original : RealPhoto.all()) {
      RealPhoto photo = Objects.requireNonNull(COPIES.get(copy)).apply(original);
      (photo.isVfd() ? vfd : lcd).add(photo, reader(photo).read(photo.corners()).screen());
      try {
        unaided.add(photo, reader(photo).read().screen());
        found++;
      } catch (RigFailure notFound) {
        System.out.println(photo.name() + ": " + notFound.getMessage());
      }
    }
    System.out.printf("%s: LCDs %s; VFDs %s; %d found, %s%n", copy, lcd, vfd, found, unaided);
    lcd.check(0.98);
    vfd.check(0.9);
    unaided.check(0.9);
    assertThat(found).isGreaterThanOrEqualTo(6);
  }
}
