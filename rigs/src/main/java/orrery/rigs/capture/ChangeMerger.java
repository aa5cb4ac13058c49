package orrery.rigs.capture;

import orrery.rigs.capture.CaptureFormat.LevelSink;

/** Turns the timed entries of a text format into one change for each tick at which there is any. */
final class ChangeMerger {
  private final LevelSink sink;
  private int levels;
  private int told = -1;
  private long tick;
  private boolean timed;

  /** A line is high until it is set, as an idle one is. */
  ChangeMerger(int channels, LevelSink sink) {
    this.sink = sink;
    levels = (1 << channels) - 1;
  }

  /** Moves on to a tick that is no earlier. False if the sink has had enough. */
  boolean moveTo(long next) {
    boolean more = !timed || next == tick || tell();
    timed = true;
    tick = next;
    return more;
  }

  void set(int channel, boolean high) {
    levels = high ? levels | 1 << channel : levels & ~(1 << channel);
  }

  /** As the result of {@link CaptureFormat#scan}. */
  long finish() {
    boolean endsOnChange = levels != told;
    tell();
    return endsOnChange ? CaptureFormat.OPEN_END : tick;
  }

  private boolean tell() {
    boolean same = levels == told;
    told = levels;
    return same || sink.accept(tick, levels);
  }
}
