package orrery.rigs.capture;

import orrery.rigs.capture.CaptureFormat.LevelSink;

/** Drops short pulses on two lines. It holds each edge back until the pulse after it is long. */
final class SpikeFilter implements LevelSink {
  /** What the filter feeds, and asks how short a spike is. */
  interface Receiver {
    void levels(long tick, int levels);

    /** The longest pulse, in ticks, that is to be dropped now. */
    long longestSpike();

    /** Whether a short pulse on one line, which leaves the lines at these levels, counts anyway. */
    boolean counts(int line, long ticks, int levels);

    /** A pulse was dropped from a line, and left the lines at these levels. */
    void dropped(long tick, int line, int levels);
  }

  private final Receiver receiver;
  private final long[] heldSince = new long[2];
  private int passed = -1;
  private int held;

  SpikeFilter(Receiver receiver) {
    this.receiver = receiver;
  }

  @Override
  public boolean accept(long tick, int levels) {
    if (passed < 0) {
      passed = levels;
      receiver.levels(tick, levels);
      return true;
    }
    passBefore(tick - receiver.longestSpike());
    int changed = levels ^ passed ^ held;
    for (int line = 0; line < 2; line++) {
      if ((changed >> line & 1) == 1) {
        boolean alone = changed == 1 << line && heldSince[1 - line] < heldSince[line];
        if ((held & changed) != 0
            && alone
            && receiver.counts(line, tick - heldSince[line], levels)) {
          passBefore(tick);
        }
        if ((held >> line & 1) == 1) {
          receiver.dropped(heldSince[line], line, levels);
        }
        heldSince[line] = tick;
      }
    }
    held ^= changed;
    return true;
  }

  void finish() {
    passBefore(Long.MAX_VALUE);
  }

  private void passBefore(long tick) {
    while (held != 0) {
      long first = held == 3 ? Math.min(heldSince[0], heldSince[1]) : heldSince[held - 1];
      if (first >= tick) {
        return;
      }
      int lines = held & ((heldSince[0] == first ? 1 : 0) | (heldSince[1] == first ? 2 : 0));
      held ^= lines;
      passed ^= lines;
      receiver.levels(first, passed);
    }
  }
}
