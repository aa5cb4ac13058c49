package orrery.rigs.camera;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;

/** A stream of 30 frames a second, on virtual time. */
class CameraStreamTest {
  private static final Profile LCD = CameraTest.LCD;
  @TempDir Path folder;

  private Studio studio(int lagMillis, boolean queues) {
    Studio studio = new Studio(LCD, LCD, CameraTest.scene(LCD), folder, "stream: simulated");
    studio.lag = Duration.ofMillis(50);
    studio.streamLag = Duration.ofMillis(lagMillis);
    studio.queues = queues;
    return studio.calibrated();
  }

  @Test
  void goesOnAsSoonAsTheGlassIsStill() {
    Studio studio = studio(40, true);
    for (String word : List.of("one", "two", "three", "four")) {
      Screen expected = studio.write(word);
      long began = studio.millis();
      assertThat(studio.check(expected)).isEqualTo(Match.HOLDS);
      assertThat(studio.millis() - began).isLessThan(300);
    }
  }

  @ParameterizedTest
  @CsvSource({"600, 0, true", "60, 50, false", "60, 400, true"})
  void neverJudgesAnOldFrameThoughTheLagGrows(int lag, int growth, boolean queues) {
    Studio studio = studio(lag, queues);
    for (int look = 0; look < 3; look++) {
      assertThat(studio.check(studio.write("ok " + look))).isEqualTo(Match.HOLDS);
      Screen before = Screen.unknown(LCD.glass()).withRow(1, "ok " + look);
      studio.streamLag = studio.streamLag.plusMillis(growth);
      studio.send(Bytes.text("#"));
      assertThat(studio.check(before)).as("look " + look).isEqualTo(Match.DIFFERS);
    }
  }

  @Test
  void waitsForChangeThatIsDueWhenTheLagJumps() {
    Studio studio = studio(40, false);
    studio.check(studio.write("old"));
    studio.pause(Duration.ofSeconds(1));
    studio.streamLag = Duration.ofSeconds(1);
    studio.send("clear");
    studio.pause(Duration.ofMillis(400));
    assertThat(studio.check(studio.write("new"))).isEqualTo(Match.HOLDS);
  }

  @Test
  void cellThatTurnsSolidIsTakenNeitherForCursorNorForLag() {
    Studio studio = new Studio(LCD, LCD, CameraTest.scene(LCD), folder, "stream: simulated");
    studio.lag = Duration.ofMillis(100);
    studio.calibrated();
    studio.check(studio.write("bar "));
    long began = studio.millis();

    studio.send(Bytes.of(0xFF));
    assertThat(studio.look().dots()).isEqualTo(studio.truth().dots());
    long seen = studio.millis();
    assertThat(studio.check(studio.write("next"))).isEqualTo(Match.HOLDS);

    assertThat(seen - began).isLessThan(1200);
    assertThat(studio.millis() - seen).isLessThan(600);
  }

  @ParameterizedTest
  @ValueSource(ints = {75, 100})
  void seesTheBlinkingCursorOnSlowBlankGlass(int lagMillis) {
    Scene clean = CameraTest.scene(LCD);
    clean.noise = 0;
    Studio studio = new Studio(LCD, LCD, clean, folder, "stream: simulated");
    studio.lag = Duration.ofMillis(lagMillis);
    studio.streamLag = Duration.ofMillis(40);
    studio.calibrated();
    for (int phase = 0; phase < 400; phase += 70) {
      studio.send("block-off");
      studio.pause(Duration.ofMillis(300 + phase));
      studio.send("set-cursor", 2, 2);
      studio.send("block-on");
      Screen expected =
          Screen.unknown(LCD.glass()).withRow(2, "").withCursor(new Cursor(false, true, 2, 2));
      assertThat(studio.check(expected)).as("phase " + phase).isEqualTo(Match.HOLDS);
    }
  }

  @Test
  void seesTheBlinkingCursorAndTheTextUnderIt() {
    Studio studio = studio(40, true);
    Screen text = studio.write("cursor");
    studio.send("set-cursor", 3, 1);
    assertThat(studio.check(text.withCursor(Cursor.NONE))).isEqualTo(Match.HOLDS);
    studio.send("block-on");
    for (int look = 0; look < 2; look++) {
      studio.pause(Duration.ofMillis(130));
      assertThat(studio.check(text.withCursor(new Cursor(false, true, 3, 1))))
          .isEqualTo(Match.HOLDS);
    }
  }
}
