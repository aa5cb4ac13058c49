package orrery.rigs.camera;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotReader;

/** A fixed camera that sees a unit's screen and backlight. It is calibrated anew for each unit. */
public final class Camera implements ScreenSense {
  private final CameraSetup setup;
  private final Profile profile;
  private final Clock clock;
  private final Supplier<Picture> source;
  private final Calibrator calibrator;
  private final DotReader reader;
  private @Nullable Calibration calibration;
  private String frameSize = "";

  /** Runs nothing yet. Throws {@link BadInput} for a model that cannot show the charts. */
  public Camera(CameraSetup setup, Profile profile, Clock clock) {
    this(setup, profile, clock, new Capture(setup.command()));
  }

  Camera(CameraSetup setup, Profile profile, Clock clock, Supplier<Picture> source) {
    if (!Chart.suits(profile)) {
      throw new BadInput(
          "A camera is calibrated with clear and solid-rectangle, or with clear, define-char and set-cursor. The profile of the "
              + profile.name()
              + " does not have them as volatile commands.");
    }
    this.setup = setup;
    this.profile = profile;
    this.clock = clock;
    this.source = source;
    this.calibrator = new Calibrator(setup, profile, clock, this::capture);
    this.reader = new DotReader(profile);
  }

  @Override
  public List<String> calibrate(Consumer<Bytes> show) {
    calibration = null;
    frameSize = "";
    calibration = calibrator.calibrate(show);
    return List.of();
  }

  @Override
  public Seen look(Screen expected) {
    Calibration known = calibration();
    Watch.Outcome outcome = watch(expected.cursor() != null);
    Dots read = known.dots(outcome.frame());
    Glass glass = profile.glass();
    Dots dots =
        Dots.paint(
            glass.width(),
            glass.height(),
            (x, y) ->
                outcome.restless().contains(Cell.holding(glass, x, y))
                    ? Dot.UNKNOWN
                    : read.at(x, y));
    Screen screen =
        reader.read(
            dots,
            known.scale()::isFaulty,
            new DotReader.Blink(outcome.watched(), outcome.blinking()),
            expected);
    return new Seen(screen, Prints.straightened(outcome.frame().picture(), known.scale().grid()));
  }

  /** The same camera as the backlight sense. */
  public BacklightSense backlight() {
    return new BacklightSense() {
      @Override
      public Optional<Boolean> isOn() {
        return light(false);
      }

      @Override
      public Optional<Boolean> isOnBehindText() {
        return light(true);
      }
    };
  }

  private Optional<Boolean> light(boolean holdsText) {
    Watch.Outcome outcome = watch(false);
    return outcome.restless().isEmpty()
        ? calibration().backlight(outcome.frame(), holdsText)
        : Optional.empty();
  }

  private Watch.Outcome watch(boolean cursorMatters) {
    Duration blink = profile.commands().has("block-on") ? setup.blink() : Duration.ZERO;
    Watch watch = new Watch(profile.glass(), calibration(), blink);
    clock.sleep(setup.settle());
    return watch.run(this::capture, clock, cursorMatters);
  }

  private Calibration calibration() {
    if (calibration == null) {
      throw new RigFailure("The camera has not been calibrated on this unit.");
    }
    return calibration;
  }

  private Picture capture() {
    Picture picture = source.get();
    String size = picture.width() + " × " + picture.height();
    if (!frameSize.isEmpty() && !frameSize.equals(size)) {
      throw new RigFailure(
          "The camera's pictures changed from " + frameSize + " to " + size + " pixels.");
    }
    frameSize = size;
    return picture;
  }
}
