package orrery.rigs.camera.calibration;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.grid.GridFit;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.locate.CellSpacing;
import orrery.rigs.camera.locate.ChangedArea;
import orrery.rigs.camera.locate.DisplayFinder;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.screen.DotSet;
import orrery.rigs.screen.TextReader;

/**
 * Pictures of a unit when blank and when full of text. They calibrate a unit that cannot draw the
 * test patterns, and nothing is assumed about where it puts which letter.
 */
final class TextPhotos {
  /** The contrast that dots are taken to have on a unit that shows none. */
  private static final double USUAL_CONTRAST = 80;

  private final Profile profile;
  private final ColourPicture blank;
  private final ColourPicture lettered;
  private final ChannelMix mix;
  private final Picture off;
  private final Picture text;

  TextPhotos(Profile profile, ColourPicture blank, ColourPicture lettered) {
    blank.requireSameSize(lettered);
    this.profile = profile;
    this.blank = blank;
    this.lettered = lettered;
    mix = LevelFit.clearest(blank, lettered);
    off = blank.grey(mix);
    text = lettered.grey(mix);
  }

  /** The levels, if the text reads well where it is found, or else at any of these corners. */
  Optional<LevelFit> fit(List<Corners> known) {
    Picture change = text.minus(off);
    if (ChangedArea.find(change, profile.glass()).isEmpty()) {
      return Optional.empty();
    }
    Stream<DotGrid> given = known.stream().map(each -> CellSpacing.guess(change, each, profile));
    return Stream.concat(given, found().stream())
        .map(guess -> GridFit.of(List.of(change), guess, PatternPhotos.CORNER_ERROR).grids().get(0))
        .map(this::fit)
        .flatMap(Optional::stream)
        .findFirst();
  }

  private Optional<DotGrid> found() {
    try {
      return Optional.of(DisplayFinder.find(lettered, profile));
    } catch (RigFailure notFound) {
      return Optional.empty();
    }
  }

  private Optional<LevelFit> fit(DotGrid grid) {
    GridSamples before = GridSamples.of(off, grid);
    GridSamples after = GridSamples.of(text, grid);
    return GridSamples.SHARPENINGS.stream()
        .map(amount -> DotLevels.ofPartlyLit(before, after, amount))
        .filter(levels -> grid.resolvesDots() && readsAsText(lit(levels, after)))
        .map(levels -> LevelFit.of(levels, mix, after, lit(levels, after)))
        .min(Comparator.comparingDouble(LevelFit::error))
        .filter(fit -> fit.error() <= LevelFit.GOOD);
  }

  private static Dots lit(DotLevels levels, GridSamples picture) {
    DotValues ink = levels.ink(picture, 1);
    return Dots.paint(ink.width(), ink.height(), (x, y) -> Dot.of(ink.at(x, y) > 0.5));
  }

  private boolean readsAsText(Dots dots) {
    String cells = String.join("", new TextReader(profile).read(dots, DotSet.NONE));
    long letters = cells.chars().filter(symbol -> symbol > ' ' && symbol <= '~').count();
    return letters >= 4 && 2 * letters > cells.replace(" ", "").length();
  }

  /**
   * Levels by which a unit that shows nothing reads as blank. Its backlight must have gone out
   * within the corners, which proves that the camera does see it.
   */
  Optional<LevelFit> blank(List<Corners> known, ColourPicture dark) {
    Picture lit = blank.grey(ChannelMix.LUMA);
    Picture unlit = dark.grey(ChannelMix.LUMA);
    return known.stream()
        .map(corners -> GridSamples.of(lit, DotGrid.within(corners, profile.glass(), lit)))
        .filter(glass -> GridSamples.of(unlit, glass.grid()).margin() < 0.6 * glass.margin())
        .filter(glass -> glass.dots().quantile(0.95) < 245)
        .map(
            glass ->
                DotLevels.assumed(glass, glass.margin() > 110 ? -USUAL_CONTRAST : USUAL_CONTRAST))
        .map(levels -> new LevelFit(levels, ChannelMix.LUMA, 0, LevelFit.GOOD / 2))
        .findFirst();
  }
}
