package orrery.rigs.camera.calibration;

import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.screen.DotSet;

/** Each dot's level when it is off and when it is on, learned from test patterns on one grid. */
public final class DotLevels {
  private static final int NEARBY = 3;

  private final DotGrid grid;
  private final double sharpening;
  private final DotValues off;
  private final DotValues span;
  private final DotValues faulty;
  private final double contrast;
  private final long glaring;

  private DotLevels(
      DotGrid grid,
      double sharpening,
      DotValues off,
      DotValues span,
      DotValues faulty,
      long glaring) {
    this.grid = grid;
    this.sharpening = sharpening;
    this.off = off;
    this.span = span;
    this.faulty = faulty;
    this.contrast = atLeastOne(span.quantile(0.5));
    this.glaring = glaring;
  }

  /** From pictures with all dots off and all dots on. */
  static DotLevels between(GridSamples allOff, GridSamples allOn, double sharpening) {
    DotValues low = allOff.sharpened(sharpening).dots();
    DotValues high = allOn.sharpened(sharpening).dots();
    DotValues change = low.map((x, y) -> high.at(x, y) - low.at(x, y));
    double contrast = atLeastOne(change.quantile(0.5));
    DotValues share = change.map((x, y) -> change.at(x, y) / contrast);
    DotValues faulty = share.map((x, y) -> isWeak(share, x, y) ? 1 : 0);
    DotSet sound = (x, y) -> faulty.at(x, y) == 0;
    // A faulty dot takes its neighbours' levels, so that it reads as what it shows.
    DotValues offNearby = low.localMean(sound, 2, low.quantile(0.5));
    DotValues spanNearby = change.localMean(sound, 2, contrast);
    double bright = (contrast > 0 ? high : low).quantile(0.5);
    double glare = Math.max(bright, Math.min(245, (bright + 255) / 2));
    DotValues light = (contrast > 0 ? allOn : allOff).dots();
    return new DotLevels(
        allOff.grid(),
        sharpening,
        low.map((x, y) -> (sound.has(x, y) ? low : offNearby).at(x, y)),
        low.map((x, y) -> (sound.has(x, y) ? change : spanNearby).at(x, y)),
        faulty,
        share.where((x, y) -> !sound.has(x, y) && light.at(x, y) >= glare).count());
  }

  /** From pictures with all dots off and some on. The rest take the on level of those near them. */
  static DotLevels ofPartlyLit(GridSamples allOff, GridSamples some, double sharpening) {
    DotValues low = allOff.sharpened(sharpening).dots();
    DotValues high = some.sharpened(sharpening).dots();
    DotValues change = low.map((x, y) -> high.at(x, y) - low.at(x, y));
    double contrast = atLeastOne(change.quantile(change.all().sum() > 0 ? 0.95 : 0.05));
    DotValues span = change.localMean((x, y) -> change.at(x, y) / contrast > 0.45, 4, contrast);
    return new DotLevels(allOff.grid(), sharpening, low, span, low.map((x, y) -> 0), 0);
  }

  /** From a picture with all dots off, and a guess at how an on dot would differ. */
  static DotLevels assumed(GridSamples allOff, double contrast) {
    DotValues low = allOff.dots();
    return new DotLevels(
        allOff.grid(), 0, low, low.map((x, y) -> contrast), low.map((x, y) -> 0), 0);
  }

  private static double atLeastOne(double contrast) {
    return Math.copySign(Math.max(1, Math.abs(contrast)), contrast);
  }

  long faultyDots() {
    return (long) faulty.all().sum();
  }

  private static boolean isWeak(DotValues share, int x, int y) {
    double own = share.at(x, y);
    return own < 0.3
        || (own < 0.8 && own < 0.55 * DotValues.quantile(share.around(x, y, NEARBY), 0.5));
  }

  public DotGrid grid() {
    return grid;
  }

  /** Whether a dot hardly changed between test patterns: it is dead or stuck. */
  public boolean isFaulty(int x, int y) {
    return faulty.at(x, y) > 0;
  }

  /** The usual level of an on dot less that of an off dot: below 0 for dark dots. */
  public double contrast() {
    return contrast;
  }

  /** How many dots hardly changed and are brighter than the display can make them. */
  long glaring() {
    return glaring;
  }

  /** Each dot's place between off (0) and on (1), in a picture that is so many times as bright. */
  public DotValues ink(GridSamples samples, double gain) {
    DotValues dots = samples.sharpened(sharpening).dots();
    return dots.map((x, y) -> (dots.at(x, y) / gain - off.at(x, y)) / span.at(x, y));
  }

  /** How far each sound dot is from what a pattern should show. */
  DotValues errors(GridSamples samples, Dots pattern) {
    DotValues ink = ink(samples, 1);
    return ink.map(
        (x, y) ->
            isFaulty(x, y) ? 0 : Math.abs(ink.at(x, y) - (pattern.at(x, y) == Dot.ON ? 1 : 0)));
  }
}
