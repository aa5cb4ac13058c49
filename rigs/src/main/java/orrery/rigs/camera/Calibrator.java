package orrery.rigs.camera;

import boofcv.alg.misc.ImageStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/** Shows the charts on each unit in turn, and works out how the camera sees that unit. */
final class Calibrator {
  /** The change in a patch of the picture, in grey levels, up to which it counts as still. */
  private static final double STILL = 12;

  private static final int MOST_FRAMES = 8;

  private final CameraSetup setup;
  private final Profile profile;
  private final Clock clock;
  private final Supplier<Picture> capture;
  private Optional<Corners> lastFound = Optional.empty();

  Calibrator(CameraSetup setup, Profile profile, Clock clock, Supplier<Picture> capture) {
    this.setup = setup;
    this.profile = profile;
    this.clock = clock;
    this.capture = capture;
  }

  /** Saves the overlay, also when it throws {@link RigFailure} because the pictures will not do. */
  Calibration calibrate(Consumer<Bytes> show) {
    show.accept(profile.prepare());
    Chart markers = Chart.markers(profile);
    Picture allOn = photograph(Chart.allOn(profile).bytes(), show);
    Picture marked = photograph(markers.bytes(), show);
    Picture allOff = photograph(Chart.allOff(profile).bytes(), show);
    Picture dark =
        Chart.harmless(profile, "backlight-off")
            .map(off -> photograph(List.of(off.with()), show))
            .orElse(allOff);
    show.accept(profile.prepare());
    Survey survey = new Survey(profile.glass(), allOff, allOn, marked, markers.dots());
    Optional<Scale> scale = Optional.empty();
    try {
      Survey.Trial trial =
          survey.best(Stream.concat(lastFound.stream(), setup.corners().stream()).toList());
      scale = Optional.of(trial.scale());
      survey.approve(trial);
    } catch (RigFailure refusal) {
      save(Prints.overlay(marked, scale));
      throw new RigFailure(refusal.getMessage() + " See " + setup.overlay() + ".", refusal);
    }
    save(Prints.overlay(marked, scale));
    lastFound = Optional.of(scale.get().grid().corners());
    return new Calibration(survey, scale.get(), dark);
  }

  private Picture photograph(List<Bytes> bytes, Consumer<Bytes> show) {
    bytes.forEach(show);
    clock.sleep(setup.settle());
    Picture last = capture.get();
    // Something else in view may never stop moving. If it is the display, the markers will not
    // read.
    for (int frames = 1; frames < MOST_FRAMES; frames++) {
      clock.sleep(Watch.PAUSE.multipliedBy(frames));
      Picture before = last;
      last = capture.get();
      if (ImageStatistics.maxAbs(last.minus(before).blurred(2).grey()) < STILL) {
        return last.meanWith(before);
      }
    }
    return last;
  }

  private void save(Bytes overlay) {
    Path file = setup.overlay().toAbsolutePath();
    try {
      Files.createDirectories(file.resolveSibling(""));
      Files.write(file, overlay.toArray());
    } catch (IOException e) {
      throw new RigFailure(
          "The camera's overlay cannot be saved as "
              + file
              + ". Give another \"overlay\" in the rig file.",
          e);
    }
  }
}
