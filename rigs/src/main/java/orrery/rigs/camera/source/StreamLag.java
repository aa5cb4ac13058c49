package orrery.rigs.camera.source;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * How long before its arrival a stream's frame may have been exposed. That is the longest lag seen
 * lately, with a margin, or more if frames have come more slowly than the camera takes them: they
 * are then waiting in a queue somewhere. All times are in nanoseconds.
 */
final class StreamLag {
  private static final double MARGIN = 1.25;
  private static final int REMEMBERED = 10;

  /** The frame rate is known only so well, and too low a guess would hide a queue. */
  private static final double PERIOD_DOUBT = 0.98;

  private final long measured;
  private final long period;
  private final long longestQueue;
  private final Deque<Long> recent = new ArrayDeque<>();
  private long number;
  private long arrival;
  private long exposure;

  /**
   * Starts at a frame whose lag was measured.
   *
   * @param longestQueue frames that are missing beyond this are taken to have been dropped
   */
  StreamLag(long measured, long period, long longestQueue, JpegFeed.Jpeg frame) {
    this.measured = measured;
    this.period = period;
    this.longestQueue = longestQueue;
    number = frame.number();
    arrival = frame.arrival();
    exposure = arrival - measured;
  }

  /** Moves on to a later frame. */
  void advance(JpegFeed.Jpeg frame) {
    long counted = exposure + (long) ((frame.number() - number) * period * PERIOD_DOUBT);
    number = frame.number();
    arrival = frame.arrival();
    exposure = Math.max(arrival - measured - longestQueue, Math.min(arrival - measured, counted));
  }

  /** The lag that is allowed for when no frames are missing. */
  long allowance() {
    return (long) (MARGIN * recent.stream().reduce(measured, Math::max));
  }

  /** The earliest moment at which the current frame can have been exposed. */
  long exposure() {
    return Math.min(exposure, arrival - allowance());
  }

  /** The current frame shows what was sent after this moment, so no longer queue can exist. */
  void exposedAfter(long moment) {
    exposure = Math.max(exposure, Math.min(moment, arrival - measured));
  }

  void observed(long lag) {
    recent.addLast(lag);
    if (recent.size() > REMEMBERED) {
      recent.removeFirst();
    }
  }
}
