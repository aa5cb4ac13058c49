package orrery.rigs.capture;

/**
 * The longest time between samples that fits the edges of a file which does not state it. At a rate
 * such as 24 MHz the file's times are rounded, so their common divisor alone would be one tick.
 */
final class SampleGrid {
  // Slower analysers sample at whole ticks. A period of fewer ticks would fit almost any edges.
  private static final long LEAST_KILOHERTZ = 1000;
  private static final long LEAST_TICKS = 4;
  private static final int MOST_KEPT = 256;

  private final long ticksPerMilli;
  private final long[] kept = new long[MOST_KEPT];
  private int count;
  private long divisor;
  private long kilohertz = LEAST_KILOHERTZ;

  SampleGrid(double ticksPerSecond) {
    ticksPerMilli = ticksPerSecond % 1000 == 0 ? (long) (ticksPerSecond / 1000) : 0;
  }

  /** Takes an edge, by its ticks since the capture began. */
  void add(long ticks) {
    divisor = commonDivisor(divisor, ticks);
    if (!hasRate()) {
      return;
    }
    // The samples at any whole number of kilohertz repeat each millisecond.
    long phase = ticks % ticksPerMilli;
    if (count < MOST_KEPT) {
      kept[count++] = phase;
    }
    if (!fits(phase)) {
      do {
        kilohertz++;
      } while (hasRate() && !(fits(phase) && fitsKept()));
    }
  }

  /** How far a span can be from the truth, in ticks: a sample, and the rounding if there is any. */
  long ticks() {
    return count > 0 && hasRate() && divisor < ticksPerMilli / (double) kilohertz - 1
        ? (ticksPerMilli + kilohertz - 1) / kilohertz + 1
        : divisor;
  }

  private boolean hasRate() {
    return kilohertz * LEAST_TICKS <= ticksPerMilli;
  }

  private boolean fitsKept() {
    for (int i = 0; i < count; i++) {
      if (!fits(kept[i])) {
        return false;
      }
    }
    return true;
  }

  /** Whether a sample lies within a tick. */
  private boolean fits(long phase) {
    long past = phase * kilohertz % ticksPerMilli;
    return Math.min(past, ticksPerMilli - past) <= kilohertz;
  }

  private static long commonDivisor(long one, long other) {
    return one == 0 ? other : commonDivisor(other % one, one);
  }
}
