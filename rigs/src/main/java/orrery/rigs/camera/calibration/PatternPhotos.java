package orrery.rigs.camera.calibration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.grid.GridFit;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.locate.ChangedArea;

/**
 * Pictures of the three test patterns on one unit, from which its grid and levels are worked out.
 */
final class PatternPhotos {
  /** How far the corners of an outline, or those of another unit, are likely to be out, in dots. */
  static final double CORNER_ERROR = 0.6;

  /** The error beyond which the markers do not show at all; unrelated dots give 0.7. */
  private static final double UNRELATED = 0.5;

  private static final int MOST_GLARING = 3;

  private final Glass glass;
  private final List<ColourPicture> colours;
  private final Dots markers;
  private final Greys greys;
  private final Optional<Corners> outline;
  private Optional<LevelFit> best = Optional.empty();

  private record Greys(ChannelMix mix, Picture allOff, Picture allOn, Picture marked) {}

  PatternPhotos(
      Glass glass, ColourPicture allOff, ColourPicture allOn, ColourPicture marked, Dots markers) {
    allOff.requireSameSize(allOn);
    allOff.requireSameSize(marked);
    this.glass = glass;
    this.colours = List.of(allOff, allOn, marked);
    this.markers = markers;
    greys = greys(LevelFit.clearest(allOff, allOn));
    outline = ChangedArea.find(greys.allOn.minus(greys.allOff), glass);
  }

  private Greys greys(ChannelMix mix) {
    return new Greys(
        mix, colours.get(0).grey(mix), colours.get(1).grey(mix), colours.get(2).grey(mix));
  }

  ColourPicture allOff() {
    return colours.get(0);
  }

  boolean showsNothing() {
    return outline.isEmpty();
  }

  /** Whether some dots cannot be seen, whatever the unit draws. */
  boolean hasGlare() {
    return best.filter(fit -> fit.error() < UNRELATED && fit.levels().glaring() > MOST_GLARING)
        .isPresent();
  }

  /** The nearest that any attempt has come, for the overlay of a refusal. */
  Optional<LevelFit> bestSoFar() {
    return best;
  }

  /** Where the display may be: where the picture changed, and then at each of these corners. */
  List<DotGrid> guesses(List<Corners> known) {
    return Stream.concat(outline.stream(), known.stream())
        .filter(this::isInside)
        .map(corners -> DotGrid.within(corners, glass, greys.allOn))
        .toList();
  }

  private boolean isInside(Corners corners) {
    return corners.lieIn(greys.allOn.width(), greys.allOn.height(), 2);
  }

  /** The best reading of the markers. Throws {@link RigFailure}, saying why, if it will not do. */
  LevelFit fit(List<DotGrid> guesses) {
    List<Picture> changes =
        List.of(greys.allOn.minus(greys.allOff), greys.marked.minus(greys.allOff));
    List<LevelFit> fits = new ArrayList<>();
    for (DotGrid guess : guesses) {
      if (fits.stream().noneMatch(fit -> fit.error() <= LevelFit.GOOD)) {
        GridFit.of(changes, guess, CORNER_ERROR).grids().forEach(grid -> fits.add(turned(grid)));
      }
    }
    best = fits.stream().min(Comparator.comparingDouble(LevelFit::error)).map(this::inBestMix);
    if (best.filter(fit -> fit.error() < UNRELATED).isEmpty()
        && outline.filter(corners -> !isInside(corners)).isPresent()) {
      throw UnusablePicture.cutOff();
    }
    approve(best.orElseThrow(UnusablePicture::notFound));
    return best.orElseThrow();
  }

  private LevelFit turned(DotGrid fitted) {
    LevelFit nearest = fit(greys, fitted, List.of(0.0));
    for (DotGrid other : alternatives(fitted)) {
      if (nearest.error() > UNRELATED / 2) {
        LevelFit fit = fit(greys, other, List.of(0.0));
        nearest = fit.error() < nearest.error() ? fit : nearest;
      }
    }
    return fit(greys, nearest.levels().grid(), GridSamples.SHARPENINGS);
  }

  /**
   * The grid turned over, and slid by a dot: a dead line at the edge hides where the glass ends.
   */
  private List<DotGrid> alternatives(DotGrid fitted) {
    List<DotGrid> grids = new ArrayList<>(List.of(fitted.upsideDown()));
    for (int by : glass.graphic() ? new int[] {-1, 1} : new int[0]) {
      for (DotGrid grid : List.of(fitted, fitted.upsideDown())) {
        grids.addAll(List.of(grid.slid(by, 0), grid.slid(0, by)));
      }
    }
    return grids;
  }

  /** Where a channel is clipped, sound dots seem dead. Another channel then shows more of them. */
  private LevelFit inBestMix(LevelFit usual) {
    LevelFit chosen = usual;
    for (ChannelMix mix : ChannelMix.values()) {
      if (chosen.levels().faultyDots() > 0 || chosen.error() > LevelFit.GOOD) {
        LevelFit fit = fit(greys(mix), usual.levels().grid(), GridSamples.SHARPENINGS);
        boolean showsMore =
            fit.levels().faultyDots() < chosen.levels().faultyDots()
                || (chosen.error() > LevelFit.GOOD
                    && fit.levels().faultyDots() == chosen.levels().faultyDots());
        chosen = showsMore && fit.error() <= LevelFit.GOOD ? fit : chosen;
      }
    }
    return chosen;
  }

  private LevelFit fit(Greys pictures, DotGrid grid, List<Double> sharpenings) {
    GridSamples off = GridSamples.of(pictures.allOff, grid);
    GridSamples on = GridSamples.of(pictures.allOn, grid);
    GridSamples mixed = GridSamples.of(pictures.marked, grid);
    return sharpenings.stream()
        .map(
            amount -> LevelFit.of(DotLevels.between(off, on, amount), pictures.mix, mixed, markers))
        .min(Comparator.comparingDouble(LevelFit::error))
        .orElseThrow();
  }

  private void approve(LevelFit fit) {
    DotLevels levels = fit.levels();
    if (Math.abs(levels.contrast()) < 5) {
      throw UnusablePicture.notFound();
    }
    levels.grid().requireResolution();
    if (levels.glaring() > MOST_GLARING) {
      throw UnusablePicture.glare(levels.glaring());
    }
    if (fit.error() <= LevelFit.GOOD) {
      return;
    }
    DotValues blank = GridSamples.of(greys.allOff, levels.grid()).dots();
    double noise =
        blank
            .map((x, y) -> Math.abs(blank.at(x, y) - blank.at(Math.max(0, x - 1), y)))
            .quantile(0.5);
    if (noise > 0.6 * LevelFit.GOOD * Math.abs(levels.contrast())) {
      throw UnusablePicture.faint();
    }
    if (fit.error() > UNRELATED) {
      throw UnusablePicture.notFound();
    }
    // A module that draws a few markers wrongly is faulty, and is left for the cases to fail.
    if (fit.noise() > LevelFit.GOOD) {
      throw UnusablePicture.blurred();
    }
  }
}
