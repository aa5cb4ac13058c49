package orrery.rigs.camera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.rigs.camera.calibration.TestPattern;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.SerialLink;

class CameraTest {
  /** A small display, on which each test costs little. */
  private static final String SMALL = "glass: {columns: 8, rows: 2, look: %s}";

  static final Profile LCD = Profiles.load("lcd2041").with(SMALL.formatted("yellow-green"));
  private static final Profile VFD = Profiles.load("vfd2041").with(SMALL.formatted("fluorescent"));

  @TempDir Path folder;

  static Scene scene(Profile profile) {
    Scene scene = new Scene(profile.glass(), 3);
    scene.pixels = 4.5;
    scene.blur = 0.2;
    scene.noise = 2;
    scene.glare = 0;
    scene.lightDots = profile.glass().look() == Glass.Look.FLUORESCENT;
    scene.bare = scene.lightDots ? 20 : 190;
    scene.lit = scene.lightDots ? 220 : 40;
    return scene;
  }

  private Studio studio(Profile profile, Consumer<Scene> change) {
    Scene scene = scene(profile);
    change.accept(scene);
    return new Studio(profile, scene, folder);
  }

  private Studio calibrated(Profile profile) {
    return studio(profile, scene -> {}).calibrated();
  }

  @Test
  void calibrationSendsOnlyVolatileCommandsAndDrawsWhatItExpects() {
    for (Profile profile : Profiles.all()) {
      for (TestPattern chart :
          List.of(
              TestPattern.allOn(profile),
              TestPattern.markers(profile),
              TestPattern.allOff(profile))) {
        Rig rig = EmulatedRig.of(profile).serial();
        for (Bytes piece :
            Stream.concat(Stream.of(profile.prepare()), chart.bytes().stream()).toList()) {
          assertThat(piece.size()).isLessThanOrEqualTo(profile.buffer());
          assertThat(new Decoder(profile.commands()).accept(piece))
              .allMatch(
                  token ->
                      token instanceof Token.Text
                          || (token instanceof Token.Call call
                              && call.command().hazardWith(call.arguments()) == Hazard.VOLATILE));
          ((SerialLink) rig.link()).write(piece);
          rig.clock().sleep(Duration.ofMillis(80));
        }
        var seen =
            (ScreenSense.Seen)
                rig.senses().screen().orElseThrow().look(Screen.unknown(profile.glass()));
        assertThat(seen.screen().dots()).isEqualTo(chart.dots());
      }
    }
  }

  @Test
  void refusesModelWhoseChartsWouldBeStored() {
    Profile storing =
        LCD.with(
            "commands: {define-char: {opcode: 0x4E, takes: [slot, rows*8], hazard: permanent}}");
    assertThatThrownBy(() -> studio(storing, scene -> {}))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("volatile");
  }

  @Test
  void readsDisplayThatStandsOnItsHeadAndReturnsItUpright() throws IOException {
    Studio studio = studio(LCD, scene -> scene.roll += Math.PI).calibrated();
    Screen expected = studio.write("#Orrery", "");
    ScreenSense.Seen seen = studio.camera.look(expected);
    assertThat(seen.screen().rows()).containsExactly("#Orrery ", "        ");
    BufferedImage photo = ImageIO.read(new ByteArrayInputStream(seen.photo().toArray()));
    int half = photo.getHeight() / 2;
    int[] upper = photo.getRaster().getPixels(0, 0, photo.getWidth(), half, (int[]) null);
    int[] lower = photo.getRaster().getPixels(0, half, photo.getWidth(), half, (int[]) null);
    assertThat(Arrays.stream(upper).filter(level -> level < 80).count())
        .isGreaterThan(200 + Arrays.stream(lower).filter(level -> level < 80).count());
  }

  @Test
  void waitsForSlowLiquidCrystal() {
    Studio studio = calibrated(LCD);
    studio.write("old");
    studio.lag = Duration.ofMillis(1);
    assertThat(studio.look().rows().get(0)).isEqualTo("old     ");
    studio.lag = Duration.ofMillis(450);
    Screen expected = studio.write("new");
    assertThat(studio.check(expected)).isEqualTo(Match.HOLDS);
  }

  @Test
  void leavesCellsThatNeverSettleUnsure() {
    Studio studio = calibrated(LCD);
    Screen expected = studio.write("abcd", "steady");
    Random random = new Random(1);
    studio.defects =
        dots -> dots.with(0, 0, Dots.paint(10, 8, (x, y) -> Dot.of(random.nextBoolean())));
    assertThat(studio.look().rows()).containsExactly("¿¿cd    ", "steady  ");
    assertThat(studio.check(expected)).isEqualTo(Match.UNSURE);
  }

  @Test
  void seesCursorsAndTheTextUnderThem() {
    Studio studio = calibrated(LCD);
    Screen text = studio.write("cursor");
    studio.send("set-cursor", 3, 1);
    assertThat(studio.check(text.withCursor(Cursor.NONE))).isEqualTo(Match.HOLDS);
    studio.send("block-on");
    for (int look = 0; look < 4; look++) {
      assertThat(studio.check(text)).isEqualTo(Match.HOLDS);
    }
    assertThat(studio.check(text.withCursor(Cursor.NONE))).isEqualTo(Match.DIFFERS);
    assertThat(studio.check(text.withCursor(new Cursor(false, true, 3, 1)))).isEqualTo(Match.HOLDS);
    studio.send("underline-on");
    assertThat(studio.check(text.withCursor(new Cursor(true, true, 3, 1)))).isEqualTo(Match.HOLDS);
    studio.send("block-off");
    assertThat(studio.check(text.withCursor(new Cursor(true, false, 3, 1)))).isEqualTo(Match.HOLDS);
  }

  @Test
  void neverTakesBlinkingCursorForSolidCell() {
    Studio studio = calibrated(LCD);
    studio.send("block-on");
    Screen solid = Screen.unknown(LCD.glass()).withDots(0, 0, Dots.filled(5, 8, Dot.ON));
    for (int look = 0; look < 4; look++) {
      assertThat(studio.check(solid)).isEqualTo(Match.DIFFERS);
    }
  }

  @Test
  void whatGlassDoesNotShowStaysUnobserved() {
    Studio studio = calibrated(LCD);
    studio.send(Bytes.of(1));
    Screen unknown = Screen.unknown(LCD.glass());
    assertThat(studio.check(unknown.withRow(1, "①"))).isEqualTo(Match.UNSURE);
    assertThat(studio.check(unknown.withContrast(128))).isEqualTo(Match.UNSURE);
    assertThat(studio.camera.backlight().brightness()).isEmpty();
  }

  @Test
  void halfLitDotIsUnsureOnlyWhereItMatters() {
    Studio studio = calibrated(LCD);
    Screen expected = studio.write("A", "B");
    studio.retouch = ink -> ink[20] = 0.5f;
    assertThat(studio.look().dots().at(20, 0)).isEqualTo(Dot.UNKNOWN);
    assertThat(studio.check(expected)).isEqualTo(Match.UNSURE);
    assertThat(studio.check(Screen.unknown(LCD.glass()).withRow(2, "B"))).isEqualTo(Match.HOLDS);
  }

  @Test
  void faultyDotsFailTheTextAndAreRingedInTheOverlay() throws IOException {
    Studio studio = studio(LCD, scene -> {});
    studio.defects = dots -> dots.with(0, 3, Dots.filled(1, 1, Dot.OFF));
    Screen expected = studio.calibrated().write("B");
    assertThat(studio.check(expected)).isEqualTo(Match.DIFFERS);
    assertThat(redPixels(studio.overlay)).isPositive();
    studio.defects = dots -> dots;
    assertThat(redPixels(studio.calibrated().overlay)).isZero();
  }

  private static long redPixels(Path file) throws IOException {
    BufferedImage image = ImageIO.read(file.toFile());
    return Arrays.stream(
            image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
        .filter(rgb -> (rgb >> 16 & 0xFF) > (rgb >> 8 & 0xFF) + 100)
        .count();
  }

  @Test
  void deadColumnAtTheEdgeIsNotCalibratedAway() {
    Profile graphic = Profiles.load("glk12232");
    Studio studio = studio(graphic, scene -> {});
    studio.defects = dots -> dots.with(0, 0, Dots.filled(1, 32, Dot.OFF));
    studio.calibrated().send("solid-rectangle", 255, 0, 0, 121, 31);
    assertThat(studio.look().dots()).isEqualTo(studio.defects.apply(studio.truth().dots()));
  }

  @Test
  void fallsBackOnTheCornersInTheRigFile() {
    Scene scene = scene(LCD);
    UnaryOperator<Dots> deadCells = dots -> dots.with(0, 0, Dots.filled(10, 16, Dot.OFF));
    Studio with =
        new Studio(
            LCD, LCD, scene, folder, "corners: [" + new Photographer(scene).corners(1) + "]");
    with.defects = deadCells;
    with.calibrated().write("Orrery");
    assertThat(with.look().rows().get(0)).isEqualTo("  rery  ");
  }

  private Studio faulty(String moreKeys, String... faults) {
    EmulatedRig unit =
        EmulatedRig.of(LCD).faults(Stream.of(faults).map(name -> Faults.named(LCD, name)).toList());
    return new Studio(LCD, unit, scene(LCD), folder, moreKeys);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ignored:define-char", "ignored:set-cursor", "ignored:clear"})
  void unitThatCannotDrawThePatternsIsStillRead(String fault) {
    Studio studio = faulty("", fault).calibrated();
    studio.send("define-char", 0, 31, 17, 31, 17, 31, 17, 31, 17);
    studio.send(Bytes.of(0).plus(Bytes.text("Hi")));
    assertThat(studio.look().dots()).isEqualTo(studio.truth().dots());
    assertThat(studio.findings.toString().contains("did not draw"))
        .isEqualTo(fault.contains("define-char"));
  }

  @Test
  void unitThatShowsNothingFailsIfItsCornersAreKnown() {
    Studio studio = faulty("corners: [" + new Photographer(scene(LCD)).corners(1) + "]");
    studio.defects = dots -> Dots.filled(dots.width(), dots.height(), Dot.OFF);
    assertThat(studio.check(studio.calibrated().write("Hi"))).isEqualTo(Match.DIFFERS);
  }

  @Test
  void backlightThatIgnoresItsCommandsIsSeenTo() {
    Studio dimmable = faulty("", "ignored:backlight-off").calibrated();
    dimmable.send("backlight-off");
    assertThat(dimmable.camera.backlight().isOn()).contains(true);
    Studio stuck = faulty("", "ignored:backlight-off", "ignored:set-brightness").calibrated();
    assertThat(stuck.camera.backlight().neverChanges()).isTrue();
    assertThat(calibrated(LCD).camera.backlight().neverChanges()).isFalse();
  }

  @Test
  void readsVfdWithSevenRowsFarApart() {
    Studio studio = studio(VFD, scene -> scene.gapDown = 5);
    studio.defects = dots -> Dots.paint(40, 16, (x, y) -> y % 8 == 7 ? Dot.OFF : dots.at(x, y));
    assertThat(studio.check(studio.calibrated().write("Orrery", "VFD"))).isEqualTo(Match.HOLDS);
    assertThat(studio.findings).isEmpty();
  }

  @Test
  void seesTheBacklightAndReadsNothingInTheDark() {
    Studio studio = calibrated(LCD);
    Screen expected = studio.write("light");
    studio.send("set-brightness", 128);
    assertThat(studio.camera.backlight().isOn()).contains(true);
    assertThat(studio.check(expected)).isEqualTo(Match.HOLDS);
    studio.send("backlight-off");
    assertThat(studio.camera.backlight().isOn()).contains(false);
    assertThat(studio.look().dots().has(Dot.OFF)).isFalse();
  }

  @Test
  void dimmedVfdIsNotBlankAndBlankOneMayBeOnOrOff() {
    Studio studio = calibrated(VFD);
    Screen expected = studio.write("dim");
    studio.send("set-brightness", 3);
    assertThat(studio.check(expected)).isEqualTo(Match.HOLDS);
    assertThat(studio.camera.backlight().isOn()).contains(true);
    assertThat(studio.camera.backlight().isOnBehindText()).contains(true);
    studio.send("backlight-off");
    assertThat(studio.camera.backlight().isOnBehindText()).contains(false);
    assertThat(studio.camera.backlight().isOn()).isEmpty();
  }

  @Test
  void refusalsSayWhich() {
    assertRefused(scene -> scene.pixels = 2.2, "too small");
    assertRefused(scene -> scene.blur = 0.75, "too blurred");
    assertRefused(
        scene -> {
          scene.lit = 172;
          scene.noise = 8;
        },
        "too faint");
    assertRefused(scene -> scene.lit = scene.bare, "cannot find the display");
    assertRefused(scene -> scene.frameWidth = 180, "not wholly in the picture");
    assertRefused(
        scene -> {
          scene.glare = 1.2;
          scene.glareSize = 4;
        },
        "Glare hides");
  }

  private void assertRefused(Consumer<Scene> flaw, String cause) {
    Studio studio = studio(LCD, flaw);
    assertThatThrownBy(studio::calibrated)
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining(cause)
        .hasMessageContaining(studio.overlay.toString());
    assertThatThrownBy(studio::look)
        .isInstanceOf(RigFailure.class)
        .hasMessageContaining("not been calibrated");
  }
}
