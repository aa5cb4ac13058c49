package orrery.rigs.camera;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.Calibration.Frame;
import orrery.rigs.rig.Clock;
import orrery.rigs.screen.Cell;

/** One look: takes frames until the picture has settled, but for a blinking cursor. */
final class Watch {
  /** The pause between frames. It grows, so that a slow capture cannot keep step with the blink. */
  static final Duration PAUSE = Duration.ofMillis(60);

  static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int FRAMES_FOR_BLINK = 6;

  private final Glass glass;
  private final Calibration calibration;
  private final Duration blink;
  private final List<Frame> frames = new ArrayList<>();

  /**
   * What was seen.
   *
   * @param frame the mean of the settled frames, with the blinking cursor left out
   * @param restless the cells that never settled
   * @param watched whether a blinking cursor would have been seen
   */
  record Outcome(Frame frame, Set<Cell> restless, Optional<Cell> blinking, boolean watched) {}

  /**
   * Takes the longest that one blink of the cursor lasts, or zero if the model has no such cursor.
   */
  Watch(Glass glass, Calibration calibration, Duration blink) {
    this.glass = glass;
    this.calibration = calibration;
    this.blink = blink;
  }

  Outcome run(Supplier<Picture> capture, Clock clock, boolean cursorMatters) {
    frames.add(calibration.frame(capture.get()));
    long began = clock.nanos();
    long since = began;
    for (int taken = 2; ; taken++) {
      clock.sleep(PAUSE.multipliedBy(Math.min(frames.size(), 4)));
      Frame last = calibration.frame(capture.get());
      frames.add(last);
      Set<Cell> moving = moving();
      long blinks =
          frames.size() < FRAMES_FOR_BLINK || blink.isZero()
              ? 0
              : (clock.nanos() - since) / blink.toNanos();
      if (moving.isEmpty()) {
        // A solid cell may be the cursor, caught twice in the same phase.
        boolean mayBlink =
            !blink.isZero()
                && (cursorMatters
                    || Cell.all(glass).stream().anyMatch(cell -> isSolid(cell, last)));
        if (blinks > 0 || !mayBlink) {
          return new Outcome(
              mean(Optional.empty()), Set.of(), Optional.empty(), blinks > 0 || blink.isZero());
        }
        continue;
      }
      Optional<Cell> only =
          moving.stream().findFirst().filter(cell -> moving.size() == 1 && !blink.isZero());
      if (only.filter(this::blinks).isPresent()) {
        return new Outcome(mean(only), Set.of(), only, true);
      }
      if (only.isEmpty() || blinks > 1) {
        if (clock.nanos() - began > PATIENCE.toNanos() && taken >= FRAMES_FOR_BLINK) {
          return new Outcome(last, moving, Optional.empty(), false);
        }
        frames.retainAll(List.of(last));
        since = clock.nanos();
      }
    }
  }

  private Set<Cell> moving() {
    Set<Cell> moving = new HashSet<>();
    Levels first = frames.get(0).ink();
    double least = calibration.leastChange(frames.get(0));
    for (Frame frame : frames.subList(1, frames.size())) {
      for (int y = 0; y < glass.height(); y++) {
        for (int x = 0; x < glass.width(); x++) {
          if (Math.abs(frame.ink().at(x, y) - first.at(x, y)) > least) {
            moving.add(Cell.holding(glass, x, y));
          }
        }
      }
    }
    // Blur carries a little of a blinking cell into its neighbours.
    Optional<Cell> solid =
        moving.stream()
            .filter(
                cell -> !blink.isZero() && frames.stream().anyMatch(frame -> isSolid(cell, frame)))
            .max(Comparator.comparingDouble(this::swing));
    solid.ifPresent(block -> moving.removeIf(cell -> !cell.equals(block) && swing(cell) < 0.06));
    return moving;
  }

  private double swing(Cell cell) {
    var inks = frames.stream().mapToDouble(frame -> ink(cell, frame)).summaryStatistics();
    return inks.getMax() - inks.getMin();
  }

  /** Whether a cell has gone solid and back, or the other way round. */
  private boolean blinks(Cell cell) {
    return IntStream.range(1, frames.size())
            .filter(i -> isSolid(cell, frames.get(i)) != isSolid(cell, frames.get(i - 1)))
            .count()
        >= 2;
  }

  // The bottom row is the underline's, and some display controllers leave it out of the block.
  private boolean isSolid(Cell cell, Frame frame) {
    return frame
        .ink()
        .in(cell)
        .where(
            (x, y) ->
                y < cell.height() - 1
                    && !calibration.scale().isFaulty(cell.left() + x, cell.top() + y))
        .allMatch(ink -> ink > 0.5);
  }

  private static double ink(Cell cell, Frame frame) {
    return frame.ink().in(cell).all().average().orElse(0);
  }

  private Frame mean(Optional<Cell> blinking) {
    Frame clearest =
        blinking
            .map(
                cell ->
                    Collections.min(frames, Comparator.comparingDouble(frame -> ink(cell, frame))))
            .orElse(frames.get(frames.size() - 1));
    Levels ink =
        clearest
            .ink()
            .map(
                (x, y) -> {
                  if (blinking.isPresent() && blinking.get().has(x, y)) {
                    return clearest.ink().at(x, y);
                  }
                  double sum = 0;
                  for (Frame frame : frames) {
                    sum += frame.ink().at(x, y);
                  }
                  return sum / frames.size();
                });
    return new Frame(clearest.picture(), ink, clearest.margin());
  }
}
