package orrery.rigs.camera;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;

/** Pictures of the three charts on one unit, from which its grid and levels are worked out. */
record Survey(Glass glass, Picture allOff, Picture allOn, Picture marked, Dots markers) {
  /** How far the corners of an outline, or those of another unit, are likely to be out, in dots. */
  private static final double CORNER_ERROR = 0.6;

  /** The error beyond which the markers do not show at all; unrelated dots give 0.7. */
  private static final double UNRELATED = 0.5;

  private static final double GOOD = 0.11;

  /** A scale, with its root-mean-square error on the markers. */
  record Trial(Scale scale, double error) {}

  /**
   * The best reading of the markers. The display is first looked for in the pictures; that failing,
   * it is tried where each fallback has it.
   *
   * @throws RigFault if no grid was found at all
   */
  Trial best(List<Corners> fallbacks) {
    Picture change = allOn.minus(allOff);
    Optional<Corners> outline = Outline.find(change, glass);
    List<Trial> trials = new ArrayList<>();
    for (Corners corners : Stream.concat(outline.stream(), fallbacks.stream()).toList()) {
      Grid guess = Grid.within(corners, glass, allOn);
      if (corners.lieIn(allOn, 2) && trials.stream().noneMatch(trial -> trial.error <= GOOD)) {
        for (Grid grid :
            GridFit.of(List.of(change, marked.minus(allOff)), guess, CORNER_ERROR).grids()) {
          trials.add(best(grid));
        }
      }
    }
    Optional<Trial> best = trials.stream().min(Comparator.comparingDouble(Trial::error));
    if (best.filter(trial -> trial.error < UNRELATED).isEmpty()
        && outline.isPresent()
        && !outline.get().lieIn(allOn, 2)) {
      throw Refusals.cutOff();
    }
    return best.orElseThrow(Refusals::notFound);
  }

  private Trial best(Grid fitted) {
    Trial best = trials(fitted, List.of(0.0));
    for (Grid other : alternatives(fitted)) {
      if (best.error > UNRELATED / 2) {
        Trial trial = trials(other, List.of(0.0));
        best = trial.error < best.error ? trial : best;
      }
    }
    return trials(best.scale.grid(), Lattice.SHARPENINGS);
  }

  /**
   * The grid turned over, and slid by a dot: a dead line at the edge hides where the glass ends.
   */
  private List<Grid> alternatives(Grid fitted) {
    List<Grid> grids = new ArrayList<>(List.of(fitted.upsideDown()));
    for (int by : glass.graphic() ? new int[] {-1, 1} : new int[0]) {
      for (Grid grid : List.of(fitted, fitted.upsideDown())) {
        grids.addAll(List.of(grid.slid(by, 0), grid.slid(0, by)));
      }
    }
    return grids;
  }

  private Trial trials(Grid grid, List<Double> sharpenings) {
    Lattice off = Lattice.of(allOff, grid);
    Lattice on = Lattice.of(allOn, grid);
    Lattice mixed = Lattice.of(marked, grid);
    return sharpenings.stream()
        .map(amount -> new Scale(off, on, amount))
        .map(scale -> new Trial(scale, error(scale, mixed)))
        .min(Comparator.comparingDouble(Trial::error))
        .orElseThrow();
  }

  private double error(Scale scale, Lattice mixed) {
    Levels errors = scale.errors(mixed, markers);
    double[] sound =
        errors
            .where((x, y) -> !scale.isFaulty(x, y))
            .map(each -> Math.min(1, each * each))
            .toArray();
    return sound.length < glass.width() * glass.height() / 3
        ? 1
        : Math.sqrt(Arrays.stream(sound).average().orElseThrow());
  }

  /** Throws {@link RigFault}, saying why, unless a module can be judged by such pictures. */
  void approve(Trial trial) {
    Scale scale = trial.scale;
    if (Math.abs(scale.contrast()) < 5) {
      throw Refusals.notFound();
    }
    Refusals.checkSize(scale.grid());
    if (scale.glaring() > 3) {
      throw Refusals.glare(scale.glaring());
    }
    if (trial.error <= GOOD) {
      return;
    }
    Levels blank = Lattice.of(allOff, scale.grid()).dots();
    double noise =
        blank
            .map((x, y) -> Math.abs(blank.at(x, y) - blank.at(Math.max(0, x - 1), y)))
            .quantile(0.5);
    if (noise > 0.6 * GOOD * Math.abs(scale.contrast())) {
      throw Refusals.faint();
    }
    if (trial.error > UNRELATED) {
      throw Refusals.notFound();
    }
    // A module that draws a few markers wrongly is faulty, and is left for the cases to fail.
    if (scale.errors(Lattice.of(marked, scale.grid()), markers).quantile(0.68) > GOOD) {
      throw Refusals.blurred();
    }
  }
}
