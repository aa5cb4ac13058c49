package orrery.rigs.camera;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.SettledLook.BlinkWatch;
import orrery.rigs.camera.calibration.CameraCalibration;
import orrery.rigs.camera.calibration.CameraCalibration.Sampled;
import orrery.rigs.camera.calibration.CameraCalibrator;
import orrery.rigs.camera.calibration.TestPattern;
import orrery.rigs.camera.grid.GridPictures;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.source.CameraFrame;
import orrery.rigs.camera.source.FrameSource;
import orrery.rigs.camera.source.FrameSource.Change;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotReader;
import orrery.rigs.screen.DotReader.Blink;

/** A fixed camera that sees a unit's screen and backlight. It is calibrated anew for each unit. */
public final class Camera implements ScreenSense, AutoCloseable {
  private final Glass glass;
  private final Duration blink;
  private final FrameSource source;
  private final CameraCalibrator calibrator;
  private final DotReader reader;
  private final boolean streams;
  private boolean keptBlockOff;
  private boolean blinkedUnasked;
  private @Nullable CameraCalibration calibration;
  private SettledLook.@Nullable Outcome lastLook;

  /** Runs nothing yet. Throws {@link BadInput} for a model that cannot show the test patterns. */
  public Camera(CameraSetup setup, Profile profile, Clock clock) {
    this(setup, profile, setup.source(clock));
  }

  public Camera(CameraSetup setup, Profile profile, FrameSource source) {
    if (!TestPattern.suits(profile)) {
      throw new BadInput(
          "A camera is calibrated with clear and solid-rectangle, or with clear, define-char and set-cursor. The profile of the "
              + profile.name()
              + " does not have them as volatile commands.");
    }
    this.glass = profile.glass();
    this.blink = profile.commands().has("block-on") ? setup.blink() : Duration.ZERO;
    this.source = source;
    this.streams = setup.streams();
    this.calibrator = new CameraCalibrator(profile, source, setup.corners(), setup.overlay());
    this.reader = new DotReader(profile);
  }

  @Override
  public List<String> calibrate(Consumer<Bytes> show) {
    calibration = null;
    lastLook = null;
    keptBlockOff = false;
    blinkedUnasked = false;
    List<String> findings = new ArrayList<>();
    calibration = calibrator.calibrate(show, findings::add);
    return findings;
  }

  @Override
  public Seen look(Screen expected) {
    return seen(watch(expected, BlinkWatch.IF_SOLID), expected);
  }

  /**
   * A stream takes solid cells as they are once this unit has been watched keeping its block cursor
   * off, and for as long as no blink shows unasked.
   */
  @Override
  public Seen lookWithBlockOff(Screen expected) {
    boolean trusted = streams && keptBlockOff && !blinkedUnasked;
    SettledLook.Outcome outcome = watch(expected, trusted ? BlinkWatch.NEVER : BlinkWatch.IF_SOLID);
    keptBlockOff |= outcome.blink().equals(Blink.NONE);
    blinkedUnasked |= outcome.blink().cell().isPresent();
    return seen(outcome, expected);
  }

  private Seen seen(SettledLook.Outcome outcome, Screen expected) {
    Screen screen = screen(outcome.dots(), outcome.restless(), outcome.blink(), expected);
    Picture picture = outcome.picture().grey(calibration().mix());
    return new Seen(screen, GridPictures.straightened(picture, calibration().levels().grid()));
  }

  private Screen screen(Sampled sampled, Set<Cell> restless, Blink blinking, Screen expected) {
    Dots read = calibration().dots(sampled);
    Dots dots =
        restless.isEmpty()
            ? read
            : Dots.paint(
                glass.width(),
                glass.height(),
                (x, y) ->
                    restless.contains(Cell.holding(glass, x, y)) ? Dot.UNKNOWN : read.at(x, y));
    return reader.read(dots, calibration().levels()::isFaulty, blinking, expected);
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

      @Override
      public boolean neverChanges() {
        return calibration().backlightNeverChanges();
      }
    };
  }

  private Optional<Boolean> light(boolean holdsText) {
    SettledLook.Outcome outcome = watch(Screen.unknown(glass), BlinkWatch.NEVER);
    return outcome.restless().isEmpty()
        ? calibration().backlight(outcome.dots(), holdsText)
        : Optional.empty();
  }

  private SettledLook.Outcome watch(Screen expected, BlinkWatch otherwise) {
    SettledLook look = new SettledLook(glass, calibration(), source, blink);
    Function<CameraFrame, Change> comparison = comparison(expected);
    lastLook = null;
    lastLook =
        look.run(
            source.first(comparison), expected.cursor() == null ? otherwise : BlinkWatch.ALWAYS);
    return lastLook;
  }

  /** Tells whether a frame differs from the last look, in more than a cursor could. */
  private Function<CameraFrame, Change> comparison(Screen expected) {
    SettledLook.Outcome before = lastLook;
    if (before == null || !before.restless().isEmpty()) {
      return frame -> Change.UNKNOWN;
    }
    Screen shown = screen(before.dots(), Set.of(), Blink.NOT_WATCHED, expected);
    Change same = expected.match(shown) == Match.DIFFERS ? Change.STILL_DUE : Change.NONE_NEEDED;
    return frame -> {
      Sampled now = calibration().sample(frame);
      Set<Cell> changed = calibration().changedCells(before.dots(), now);
      before.blink().cell().ifPresent(changed::remove);
      int cursors = expected.cursor() == null ? 0 : 1;
      return changed.size() <= cursors && !now.isLitOtherwise(before.dots())
          ? same
          : Change.CHANGED;
    };
  }

  private CameraCalibration calibration() {
    if (calibration == null) {
      throw new RigFailure("The camera has not been calibrated on this unit.");
    }
    return calibration;
  }

  @Override
  public void close() {
    source.close();
  }
}
