package orrery.rigs.camera;

import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;

/** Each dot's level when it is off and when it is on, learned from the charts on one grid. */
final class Scale {
  private static final int NEARBY = 3;

  private final Grid grid;
  private final double sharpening;
  private final Levels off;
  private final Levels span;
  private final Levels faulty;
  private final double contrast;
  private final long glaring;

  Scale(Lattice allOff, Lattice allOn, double sharpening) {
    this.grid = allOff.grid();
    this.sharpening = sharpening;
    Levels low = allOff.sharpened(sharpening).dots();
    Levels high = allOn.sharpened(sharpening).dots();
    Levels change = low.map((x, y) -> high.at(x, y) - low.at(x, y));
    double usual = change.quantile(0.5);
    contrast = Math.copySign(Math.max(1, Math.abs(usual)), usual);
    Levels share = change.map((x, y) -> change.at(x, y) / contrast);
    faulty = share.map((x, y) -> isWeak(share, x, y) ? 1 : 0);
    // A faulty dot takes its neighbours' levels, so that it reads as what it shows.
    Levels offNearby = low.localMean((x, y) -> !isFaulty(x, y), 2, low.quantile(0.5));
    Levels spanNearby = change.localMean((x, y) -> !isFaulty(x, y), 2, contrast);
    off = low.map((x, y) -> (isFaulty(x, y) ? offNearby : low).at(x, y));
    span = low.map((x, y) -> (isFaulty(x, y) ? spanNearby : change).at(x, y));
    double bright = (contrast > 0 ? high : low).quantile(0.5);
    double glare = Math.max(bright, Math.min(245, (bright + 255) / 2));
    Levels light = (contrast > 0 ? allOn : allOff).dots();
    glaring = share.where((x, y) -> isFaulty(x, y) && light.at(x, y) >= glare).count();
  }

  private static boolean isWeak(Levels share, int x, int y) {
    double own = share.at(x, y);
    return own < 0.3
        || (own < 0.8 && own < 0.55 * Levels.quantile(share.around(x, y, NEARBY), 0.5));
  }

  Grid grid() {
    return grid;
  }

  /** Whether a dot hardly changed between the charts: it is dead or stuck. */
  boolean isFaulty(int x, int y) {
    return faulty.at(x, y) > 0;
  }

  /** The usual level of an on dot less that of an off dot: below 0 for dark dots. */
  double contrast() {
    return contrast;
  }

  /** How many dots hardly changed and are brighter than the display can make them. */
  long glaring() {
    return glaring;
  }

  /** Each dot's place between off (0) and on (1), in a picture that is so many times as bright. */
  Levels ink(Lattice lattice, double gain) {
    Levels dots = lattice.sharpened(sharpening).dots();
    return dots.map((x, y) -> (dots.at(x, y) / gain - off.at(x, y)) / span.at(x, y));
  }

  /** How far each sound dot is from what a chart should show. */
  Levels errors(Lattice lattice, Dots chart) {
    Levels ink = ink(lattice, 1);
    return ink.map(
        (x, y) -> isFaulty(x, y) ? 0 : Math.abs(ink.at(x, y) - (chart.at(x, y) == Dot.ON ? 1 : 0)));
  }
}
