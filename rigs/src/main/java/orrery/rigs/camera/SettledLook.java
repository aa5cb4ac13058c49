package orrery.rigs.camera;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.calibration.CameraCalibration;
import orrery.rigs.camera.calibration.CameraCalibration.Sampled;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.source.CameraFrame;
import orrery.rigs.camera.source.FrameSource;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotReader.Blink;

/** One look: takes frames until the picture has settled, but for a blinking cursor. */
final class SettledLook {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int FRAMES_FOR_BLINK = 6;

  /** The loss of ink from one frame to the next that is more than noise. */
  private static final double FADING = 0.03;

  private final Glass glass;
  private final CameraCalibration calibration;
  private final FrameSource source;
  private final Duration blink;

  /** The frames since the last movement that was no blink. */
  private final List<Sampled> frames = new ArrayList<>();

  /** When a still picture is watched for long enough to see a cursor blink. */
  enum BlinkWatch {
    ALWAYS,
    IF_SOLID,
    NEVER
  }

  /**
   * What was seen.
   *
   * @param dots the mean of the settled frames, with the blinking cursor left out
   * @param restless the cells that never settled
   */
  record Outcome(Sampled dots, ColourPicture picture, Set<Cell> restless, Blink blink) {}

  /** Takes the longest that one blink of the cursor lasts, or zero if there is no such cursor. */
  SettledLook(Glass glass, CameraCalibration calibration, FrameSource source, Duration blink) {
    this.glass = glass;
    this.calibration = calibration;
    this.source = source;
    this.blink = blink;
  }

  Outcome run(CameraFrame first, BlinkWatch when) {
    frames.add(calibration.sample(first));
    ColourPicture leastInked = first.picture();
    double leastInk = ink(frames.get(0).ink());
    for (int taken = 2; ; taken++) {
      CameraFrame frame = source.next();
      Sampled last = calibration.sample(frame);
      frames.add(last);
      if (ink(last.ink()) < leastInk) {
        leastInk = ink(last.ink());
        leastInked = frame.picture();
      }
      Set<Cell> moving = moving();
      if (moving.isEmpty()) {
        boolean watched = blink.isZero() || lasted(frames, source.watchFor(blink));
        // A solid cell may be the cursor, caught twice in the same phase.
        boolean mayBlink =
            when == BlinkWatch.ALWAYS
                || (when == BlinkWatch.IF_SOLID
                    && Cell.all(glass).stream().anyMatch(cell -> isSolid(cell, last)));
        boolean still = span(frames) >= source.stillFor().toNanos() || !isUnderWay(last.ink());
        if (still && (watched || !mayBlink)) {
          source.restedAt(frames.get(0).arrival());
          Blink none = watched ? Blink.NONE : Blink.NOT_WATCHED;
          return new Outcome(mean(Optional.empty()), frame.picture(), Set.of(), none);
        }
        continue;
      }
      Optional<Cell> cursor =
          moving.stream().findFirst().filter(cell -> moving.size() == 1 && mayBeCursor(cell));
      if (cursor.filter(this::hasBlinked).isPresent()) {
        source.restedAt(first.arrival());
        return new Outcome(mean(cursor), leastInked, Set.of(), Blink.at(cursor.get()));
      }
      // A cell that has turned solid and stayed so is no cursor, and came to rest back then.
      List<Sampled> since = cursor.isEmpty() ? List.of(last) : unchangedSince(last);
      if (cursor.isEmpty()
          || lasted(since, source.watchFor(blink))
          || lasted(frames, blink.multipliedBy(2))) {
        if (last.arrival() - first.arrival() > PATIENCE.toNanos() && taken >= FRAMES_FOR_BLINK) {
          source.restedAt(first.arrival());
          return new Outcome(last, frame.picture(), moving, Blink.NOT_WATCHED);
        }
        frames.subList(0, frames.size() - since.size()).clear();
        leastInk = ink(last.ink());
        leastInked = frame.picture();
      }
    }
  }

  private static long span(List<Sampled> run) {
    return run.get(run.size() - 1).arrival() - run.get(0).arrival();
  }

  private static boolean lasted(List<Sampled> run, Duration time) {
    return run.size() >= FRAMES_FOR_BLINK && span(run) >= time.toNanos();
  }

  /** The latest frames that show what the last one does. */
  private List<Sampled> unchangedSince(Sampled last) {
    int from = frames.size() - 1;
    while (from > 0 && calibration.changedCells(frames.get(from - 1), last).isEmpty()) {
      from--;
    }
    return List.copyOf(frames.subList(from, frames.size()));
  }

  private Set<Cell> moving() {
    Set<Cell> moving = new HashSet<>();
    frames.forEach(frame -> moving.addAll(calibration.changedCells(frames.get(0), frame)));
    // Blur carries a little of a blinking cell into its neighbours.
    moving.stream()
        .filter(this::mayBeCursor)
        .max(Comparator.comparingDouble(this::swing))
        .ifPresent(block -> moving.removeIf(cell -> !cell.equals(block) && swing(cell) < 0.06));
    return moving;
  }

  private boolean mayBeCursor(Cell cell) {
    return !blink.isZero() && frames.stream().anyMatch(frame -> isSolid(cell, frame));
  }

  private double swing(Cell cell) {
    var inks = frames.stream().mapToDouble(frame -> ink(frame.ink().in(cell))).summaryStatistics();
    return inks.getMax() - inks.getMin();
  }

  /** Whether a cell has gone solid and back, or the other way round, and has got there. */
  private boolean hasBlinked(Cell cell) {
    long turns =
        IntStream.range(1, frames.size())
            .filter(i -> isSolid(cell, frames.get(i)) != isSolid(cell, frames.get(i - 1)))
            .count();
    return turns > 2
        || (turns == 2 && !isUnderWay(clearest(cell).ink().in(cell)) && !isFading(cell));
  }

  /** On a blank screen, what is left of a fading block would be read as dim dots. */
  private boolean isFading(Cell cell) {
    int last = frames.size() - 1;
    return ink(frames.get(last - 1).ink().in(cell)) - ink(frames.get(last).ink().in(cell)) > FADING;
  }

  /** Whether some dot is between off and on, as while slow glass changes too little to notice. */
  private static boolean isUnderWay(DotValues ink) {
    return ink.all().anyMatch(each -> each > 0.27 && each < 0.73);
  }

  private Sampled clearest(Cell cell) {
    return Collections.min(frames, Comparator.comparingDouble(frame -> ink(frame.ink().in(cell))));
  }

  // The bottom row is the underline's, and some display controllers leave it out of the block.
  private boolean isSolid(Cell cell, Sampled frame) {
    for (int y = cell.top(); y < cell.top() + cell.height() - 1; y++) {
      for (int x = cell.left(); x < cell.left() + cell.width(); x++) {
        if (frame.ink().at(x, y) <= 0.5 && !calibration.levels().isFaulty(x, y)) {
          return false;
        }
      }
    }
    return true;
  }

  private static double ink(DotValues dots) {
    return dots.all().average().orElse(0);
  }

  private Sampled mean(Optional<Cell> blinking) {
    Sampled clearest = blinking.map(this::clearest).orElse(frames.get(frames.size() - 1));
    DotValues ink =
        clearest
            .ink()
            .map(
                (x, y) -> {
                  if (blinking.isPresent() && blinking.get().has(x, y)) {
                    return clearest.ink().at(x, y);
                  }
                  double sum = 0;
                  for (Sampled frame : frames) {
                    sum += frame.ink().at(x, y);
                  }
                  return sum / frames.size();
                });
    return new Sampled(ink, clearest.margin(), clearest.arrival());
  }
}
