package orrery.suites.measure.overrun;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import orrery.suites.measure.common.TimedSerial;

/** Finds the longest burst of a load that loses no reply. */
final class BurstSearch {
  /** A load that takes less than this many times its wire time builds no backlog to speak of. */
  static final double KEEPS_UP = 1.05;

  private static final int SHORTEST_BURST = 32;
  private static final int LONGEST_BURST = 2048;
  private static final int DEEPEST_BACKLOG = 520;
  private static final long LONGEST_DRAIN = 8000 * TimedSerial.MILLI;

  // How far from the first guess the next bursts are, before the search falls back on halving.
  private static final List<Integer> STEPS = List.of(1, 2, 5);

  private final LoadTiming pace;
  private final int assumedBuffer;
  private final SortedSet<Integer> clean = new TreeSet<>();
  private int trials;
  private int strayLosses;

  /** The buffer that is assumed says only where to start, since each burst takes time to drain. */
  BurstSearch(LoadTiming pace, int assumedBuffer) {
    this.pace = pace;
    this.assumedBuffer = assumedBuffer;
  }

  int longestClean() {
    return clean.isEmpty() ? 0 : clean.last();
  }

  /** The lengths of the bursts that lost nothing. */
  Set<Integer> clean() {
    return clean;
  }

  int trials() {
    return trials;
  }

  /** How often a length that had lost a reply did not lose one again. */
  int strayLosses() {
    return strayLosses;
  }

  /**
   * Whether a burst one byte longer than {@link #longestClean} loses a reply every time.
   *
   * @param losesAgain sends a burst of some length once more, and tells whether it saw a loss
   */
  boolean findsLoss(IntPredicate losesAgain) {
    OptionalInt lossy = nearTheGuess();
    lossy = lossy.isPresent() ? lossy : growUntilLoss();
    while (lossy.isPresent()) {
      int shortestLossy = lossy.getAsInt();
      while (shortestLossy - longestClean() > 1) {
        int middle = (longestClean() + shortestLossy) / 2;
        shortestLossy = survives(middle) ? shortestLossy : middle;
      }
      // A full buffer loses a byte every time. A stray lost reply does not.
      if (IntStream.of(shortestLossy, shortestLossy)
          .allMatch(losesAgain.or(length -> !survives(length)))) {
        return true;
      }
      strayLosses++;
      lossy = growUntilLoss();
    }
    return false;
  }

  /** Tries bursts around the one that just fits the assumed buffer, and gives a lossy one. */
  private OptionalInt nearTheGuess() {
    Backlog backlog = pace.likeliest();
    OptionalInt guess =
        IntStream.range(SHORTEST_BURST, DEEPEST_BACKLOG)
            .filter(length -> backlog.after(length + LoadTiming.TAIL_BYTES + 1) > assumedBuffer)
            .findFirst();
    if (!pace.backsUp() || guess.isEmpty() || backlog.takesUp(guess.getAsInt()) > LONGEST_DRAIN) {
      return OptionalInt.empty();
    }
    int length = guess.getAsInt();
    boolean fits = survives(length);
    for (int step : STEPS) {
      int next = length + (fits ? step : -step);
      if (survives(next) != fits) {
        return OptionalInt.of(Math.max(length, next));
      }
      length = next;
    }
    return fits ? OptionalInt.empty() : OptionalInt.of(length);
  }

  private OptionalInt growUntilLoss() {
    for (int length = Math.max(SHORTEST_BURST, 2 * longestClean());
        length <= LONGEST_BURST;
        length *= 2) {
      if (!survives(length)) {
        return OptionalInt.of(length);
      }
      Backlog backlog = pace.likeliest();
      if (backlog.peak(length) > DEEPEST_BACKLOG
          || backlog.takesUp(2 * length) > LONGEST_DRAIN
          || (length >= DEEPEST_BACKLOG / 2 && pace.slowness() < KEEPS_UP)) {
        break;
      }
    }
    return OptionalInt.empty();
  }

  private boolean survives(int length) {
    trials++;
    boolean whole = pace.survives(length);
    if (whole) {
      clean.add(length);
    }
    return whole;
  }
}
