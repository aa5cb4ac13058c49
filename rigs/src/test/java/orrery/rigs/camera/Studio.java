package orrery.rigs.camera;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;

/** An emulator on virtual time, which a {@link Camera} sees only through a {@link Photographer}. */
final class Studio {
  final Profile profile;
  final Camera camera;
  final Path overlay;

  /** Dots that show otherwise than they are driven. */
  UnaryOperator<Dots> defects = dots -> dots;

  /** Changes how far dots are on, just before each picture. */
  Consumer<float[]> retouch = ink -> {};

  /** The time in which the liquid crystal goes two thirds of the way. */
  Duration lag = Duration.ZERO;

  Photographer photographer;
  private final EmulatedRig emulated;
  private final Rig rig;
  private final float[] crystal;
  private long crystalAt;

  Studio(Profile profile, Scene scene, Path folder) {
    this(profile, profile, scene, folder, "");
  }

  /** The camera is told one profile, and the unit may follow another. */
  Studio(Profile profile, Profile unit, Scene scene, Path folder, String moreKeys) {
    this.profile = profile;
    emulated = EmulatedRig.of(unit);
    rig = emulated.serial();
    photographer = new Photographer(scene);
    crystal = new float[profile.glass().width() * profile.glass().height()];
    YamlField keys =
        YamlField.parse(new UserText("bench.yaml", "overlay: overlay.png\n" + moreKeys));
    CameraSetup setup =
        CameraSetup.read(keys, new OutsideCommand(List.of(), folder, Duration.ZERO));
    keys.finish();
    overlay = setup.overlay();
    camera = new Camera(setup, profile, rig.clock(), this::capture);
  }

  Studio calibrated() {
    camera.calibrate(this::send);
    return this;
  }

  void send(Bytes bytes) {
    follow();

    ((SerialLink) rig.link()).write(bytes);
    rig.clock().sleep(Duration.ofMillis(15L + bytes.size()));
  }

  void send(String command, int... arguments) {
    send(profile.commands().bytes(command, arguments));
  }

  /** Clears the screen and writes these rows, each shorter than the screen is wide. */
  Screen write(String... rows) {
    send("clear");
    Screen expected = Screen.unknown(profile.glass());
    for (int row = 1; row <= rows.length; row++) {
      send("set-cursor", 1, row);
      send(Bytes.text(rows[row - 1]));
      expected = expected.withRow(row, rows[row - 1]);
    }
    return expected;
  }

  Screen truth() {
    return emulated.emulator().screen();
  }

  Screen look() {
    return camera.look(Screen.unknown(profile.glass())).screen();
  }

  Match check(Screen expected) {
    return expected.match(camera.look(expected).screen());
  }

  private double follow() {
    Pose pose = Pose.of(emulated.emulator());
    float[] driven = Photographer.ink(defects.apply(pose.dots()));
    double left =
        lag.isZero() ? 0 : Math.exp((double) (crystalAt - rig.clock().nanos()) / lag.toNanos());
    for (int i = 0; i < crystal.length; i++) {
      crystal[i] = (float) (driven[i] + (crystal[i] - driven[i]) * left);
    }
    crystalAt = rig.clock().nanos();
    return pose.light();
  }

  private Picture capture() {
    double light = follow();
    retouch.accept(crystal);
    try {
      return Picture.decode(photographer.photograph(crystal, light));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
