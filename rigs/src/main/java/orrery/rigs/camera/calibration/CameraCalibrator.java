package orrery.rigs.camera.calibration;

import boofcv.alg.misc.ImageStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.GridPictures;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.source.CameraFrame;
import orrery.rigs.camera.source.FrameSource;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.screen.DotSet;

/**
 * Shows test patterns on each unit in turn, and works out how the camera sees that unit. A unit
 * that draws them wrongly is still calibrated if it can be, so that the cases can fail it.
 */
public final class CameraCalibrator {
  /** The change in a patch of the picture, in grey levels, up to which it counts as still. */
  private static final double STILL = 12;

  private static final int MOST_FRAMES = 8;

  private final Profile profile;
  private final FrameSource source;
  private final Optional<Corners> given;
  private final Path overlay;
  private Optional<Corners> lastFound = Optional.empty();

  /** Takes where the display is if it cannot be found, and where to save the overlay. */
  public CameraCalibrator(
      Profile profile, FrameSource source, Optional<Corners> given, Path overlay) {
    this.profile = profile;
    this.source = source;
    this.given = given;
    this.overlay = overlay;
  }

  /**
   * Saves the overlay, also when it throws {@link RigFailure} because the pictures will not do.
   *
   * @param findings is told what the unit did wrongly
   */
  public CameraCalibration calibrate(Consumer<Bytes> show, Consumer<String> findings) {
    List<Bytes> blanking = TestPattern.allOff(profile).bytes();
    show.accept(profile.prepare());
    source.prepare(
        () -> TestPattern.text(profile).forEach(show),
        List.of(() -> show.accept(blanking.get(0)), () -> blanking.forEach(show)));
    TestPattern markers = TestPattern.markers(profile);
    ColourPicture allOn = photograph(TestPattern.allOn(profile).bytes(), show);
    ColourPicture marked = photograph(markers.bytes(), show);
    ColourPicture allOff = photograph(blanking, show);
    ColourPicture dark = darkened(allOff, show);
    show.accept(profile.prepare());
    PatternPhotos photos =
        new PatternPhotos(profile.glass(), allOff, allOn, marked, markers.dots());
    List<Corners> known = Stream.concat(lastFound.stream(), given.stream()).toList();
    LevelFit fit;
    try {
      fit = fit(photos, known, dark, show, findings);
    } catch (RigFailure refusal) {
      save(marked, photos.bestSoFar());
      throw new RigFailure(refusal.getMessage() + " See " + overlay + ".", refusal);
    }
    save(marked, Optional.of(fit));
    lastFound = Optional.of(fit.levels().grid().corners());
    CameraCalibration calibration = new CameraCalibration(profile.glass(), fit, allOff, dark);
    if (calibration.backlightNeverChanges() && dark != allOff) {
      findings.accept("The camera saw no change when the unit's backlight was switched off.");
    }
    return calibration;
  }

  private LevelFit fit(
      PatternPhotos photos,
      List<Corners> known,
      ColourPicture dark,
      Consumer<Bytes> show,
      Consumer<String> findings) {
    RigFailure refusal;
    try {
      return photos.fit(photos.guesses(known));
    } catch (RigFailure e) {
      refusal = e;
    }
    // Text needs none of the drawing commands, and shows how unusual glass is spaced.
    ColourPicture lettered = photograph(TestPattern.text(profile), show);
    TestPattern.allOff(profile).bytes().forEach(show);
    TextPhotos text = new TextPhotos(profile, photos.allOff(), lettered);
    Optional<LevelFit> byText = text.fit(known);
    if (byText.isPresent()) {
      try {
        return photos.fit(List.of(byText.get().levels().grid()));
      } catch (RigFailure notDrawn) {
        if (photos.hasGlare()) {
          throw notDrawn;
        }
        findings.accept(
            "The unit did not draw the camera's test patterns, which use %s. The camera was calibrated on text instead, so it has not looked for dead dots."
                .formatted(
                    profile.glass().graphic()
                        ? "solid-rectangle"
                        : "custom characters and set-cursor"));
        return byText.get();
      }
    }
    Optional<LevelFit> blank = photos.showsNothing() ? text.blank(known, dark) : Optional.empty();
    blank.ifPresent(
        fit -> findings.accept("The unit's backlight works, but the camera saw no dot come on."));
    return blank.orElseThrow(() -> refusal);
  }

  /** The blank screen without its backlight, by whichever command the unit obeys. */
  private ColourPicture darkened(ColourPicture allOff, Consumer<Bytes> show) {
    ColourPicture dark = allOff;
    List<Bytes> ways = new ArrayList<>();
    TestPattern.harmless(profile, "backlight-off").ifPresent(off -> ways.add(off.with()));
    if (profile.glass().look() != Glass.Look.FLUORESCENT) {
      TestPattern.harmless(profile, "set-brightness").ifPresent(set -> ways.add(set.with(0)));
    }
    for (Bytes way : ways) {
      if (isStill(allOff, dark)) {
        dark = photograph(List.of(way), show);
      }
    }
    return dark;
  }

  private ColourPicture photograph(List<Bytes> bytes, Consumer<Bytes> show) {
    bytes.forEach(show);
    CameraFrame last = source.first(frame -> FrameSource.Change.UNKNOWN);
    // Something else in view may never stop moving. If it is the display, the markers will not
    // read.
    for (int frames = 1; frames < MOST_FRAMES; frames++) {
      CameraFrame before = last;
      do {
        last = source.next();
      } while (last.arrival() - before.arrival() < source.stillFor().toNanos());
      if (isStill(before.picture(), last.picture())) {
        source.restedAt(before.arrival());
        return last.picture().meanWith(before.picture());
      }
    }
    return last.picture();
  }

  private static boolean isStill(ColourPicture before, ColourPicture after) {
    before.requireSameSize(after);
    Picture change = after.grey(ChannelMix.LUMA).minus(before.grey(ChannelMix.LUMA));
    return ImageStatistics.maxAbs(change.blurred(2).grey()) < STILL;
  }

  private void save(ColourPicture picture, Optional<LevelFit> fit) {
    Optional<DotLevels> levels = fit.map(LevelFit::levels);
    DotSet faulty = levels.<DotSet>map(each -> each::isFaulty).orElse(DotSet.NONE);
    Path file = overlay.toAbsolutePath();
    try {
      Files.createDirectories(file.resolveSibling(""));
      Files.write(
          file, GridPictures.overlay(picture, levels.map(DotLevels::grid), faulty).toArray());
    } catch (IOException e) {
      throw new RigFailure(
          "The camera's overlay cannot be saved as "
              + file
              + ". Give another \"overlay\" in the rig file.",
          e);
    }
  }
}
