package orrery.rigs.camera;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.PictureFile;
import orrery.rigs.camera.source.FrameSource;
import orrery.rigs.camera.source.FrameStream;
import orrery.rigs.camera.source.JpegFeed;
import orrery.rigs.camera.source.SingleShots;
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

  /** How long after its exposure a frame of the stream arrives. */
  Duration streamLag = Duration.ZERO;

  /** Whether a longer lag holds frames up, as a queue does, or leaves their rate as it is. */
  boolean queues;

  List<String> findings = List.of();
  Photographer photographer;
  private final NavigableMap<Long, Exposure> history = new TreeMap<>();
  private final EmulatedRig emulated;
  private final Rig rig;
  private final float[] crystal;
  private long crystalAt;

  Studio(Profile profile, Scene scene, Path folder) {
    this(profile, profile, scene, folder, "");
  }

  /** The camera is told one profile, and the unit may follow another. */
  Studio(Profile profile, Profile unit, Scene scene, Path folder, String moreKeys) {
    this(profile, EmulatedRig.of(unit), scene, folder, moreKeys);
  }

  /** With the key {@code stream}, the camera sends 30 frames a second. */
  Studio(Profile profile, EmulatedRig unit, Scene scene, Path folder, String moreKeys) {
    this.profile = profile;
    emulated = unit;
    rig = emulated.serial();
    photographer = new Photographer(scene);
    crystal = new float[profile.glass().width() * profile.glass().height()];
    YamlField keys =
        YamlField.parse(new UserText("bench.yaml", "overlay: overlay.png\n" + moreKeys));
    CameraSetup setup =
        CameraSetup.read(keys, new OutsideCommand(List.of(), folder, Duration.ZERO));
    keys.finish();
    overlay = setup.overlay();
    FrameSource source =
        setup.streams()
            ? new FrameStream(Video::new, setup.settle(), Duration.ofSeconds(10), rig.clock())
            : new SingleShots(this::capture, setup.settle(), rig.clock());
    camera = new Camera(setup, profile, source);
  }

  Studio calibrated() {
    findings = camera.calibrate(this::send);
    return this;
  }

  void send(Bytes bytes) {
    follow();

    ((SerialLink) rig.link()).write(bytes);
    rig.clock().sleep(Duration.ofMillis(15L + bytes.size()));
    follow();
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
    history.put(crystalAt, new Exposure(crystal.clone(), pose.light()));
    return pose.light();
  }

  long millis() {
    return rig.clock().nanos() / 1_000_000;
  }

  void pause(Duration time) {
    rig.clock().sleep(time);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Exposure(float[] ink, double light) {}

  private final class Video implements JpegFeed {
    private static final long PERIOD = 33_333_333;
    private Exposure drawn = new Exposure(crystal.clone(), -1);
    private Bytes file = Bytes.EMPTY;

    @Override
    public Jpeg after(long number) {
      long late = streamLag.toNanos();
      long heldUp = queues ? late : 0;
      long next = Math.max(number + 1, (rig.clock().nanos() - heldUp) / PERIOD);
      long arrival = next * PERIOD + heldUp;
      while (rig.clock().nanos() < arrival) {
        rig.clock().sleepUntil(Math.min(arrival, rig.clock().nanos() + PERIOD / 2));
        follow();
      }
      Exposure shot =
          Objects.requireNonNullElse(history.floorEntry(arrival - late), history.firstEntry())
              .getValue();
      // Drawing a frame is slow, and most show what the one before did.
      if (shot.light != drawn.light
          || IntStream.range(0, crystal.length)
              .anyMatch(i -> Math.abs(shot.ink[i] - drawn.ink[i]) > 0.02)) {
        drawn = shot;
        file = Bytes.copyOf(photographer.photograph(shot.ink, shot.light));
      }
      return new Jpeg(next, arrival, file);
    }

    @Override
    public void close() {}
  }

  private ColourPicture capture() {
    double light = follow();
    retouch.accept(crystal);
    try {
      return PictureFile.decode(photographer.photograph(crystal, light));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
