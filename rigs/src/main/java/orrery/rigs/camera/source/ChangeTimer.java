package orrery.rigs.camera.source;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.rig.Clock;

/** Times how a change of the whole screen comes through a stream, before the display is located. */
final class ChangeTimer {
  private static final int THUMBNAIL_WIDTH = 320;

  /** The change in grey levels that noise does not explain, in a thumbnail. */
  private static final double NOTICED = 8;

  /** The share of the picture that must change. A blinking cursor is less. */
  private static final double LARGE = 0.008;

  /** Longer than any pause between the pieces of a pattern. */
  private static final Duration REST = Duration.ofMillis(400);

  private final Supplier<CameraFrame> frames;
  private final Clock clock;
  private final Duration patience;

  /**
   * What was measured, in nanoseconds.
   *
   * @param lag from the first byte until a frame in which the glass has gone 30% of its way
   * @param halfway from then until the glass has gone half of its way further
   * @param travel from then until it has all but arrived
   */
  record Timing(long lag, long halfway, long travel) {}

  private record Thumbnail(Picture picture, long arrival) {}

  ChangeTimer(Supplier<CameraFrame> frames, Clock clock, Duration patience) {
    this.frames = frames;
    this.clock = clock;
    this.patience = patience;
  }

  /** Makes a change and waits until it has come through; nothing if none shows. */
  Optional<Timing> time(Runnable change) {
    Picture before = next().picture;
    long sent = clock.nanos();
    change.run();
    long deadline = clock.nanos() + patience.toNanos();
    Deque<Thumbnail> seen = new ArrayDeque<>();
    Thumbnail steady = next();
    Thumbnail last = steady;
    boolean changed = false;
    while (last.arrival < deadline + (changed ? patience.toNanos() : 0)) {
      seen.add(last);
      changed |= share(last.picture, before) > LARGE;
      if (share(last.picture, steady.picture) > LARGE) {
        steady = last;
      } else if (changed && last.arrival - steady.arrival > REST.toNanos()) {
        break;
      }
      last = next();
    }
    // A display that is small in the picture is timed all the same, once the patience has run out.
    return share(last.picture, before) > LARGE / 10
        ? Optional.of(timing(before, last, seen, sent))
        : Optional.empty();
  }

  private static Timing timing(Picture before, Thumbnail after, Deque<Thumbnail> seen, long sent) {
    long begun = arrivalAt(0.3, before, after, seen);
    return new Timing(
        begun - sent,
        arrivalAt(0.8, before, after, seen) - begun,
        arrivalAt(0.9, before, after, seen) - begun);
  }

  /** When the first frame came that had gone this share of the way. */
  private static long arrivalAt(
      double way, Picture before, Thumbnail after, Deque<Thumbnail> seen) {
    float[] start = before.grey().data;
    float[] whole = after.picture.minus(before).grey().data;
    for (Thumbnail frame : seen) {
      double gone = 0;
      double length = 0;
      for (int i = 0; i < whole.length; i++) {
        if (Math.abs(whole[i]) > NOTICED) {
          gone += (frame.picture.grey().data[i] - start[i]) * whole[i];
          length += whole[i] * whole[i];
        }
      }
      if (gone > way * length) {
        return frame.arrival;
      }
    }
    return after.arrival;
  }

  private Thumbnail next() {
    CameraFrame frame = frames.get();
    int times = Math.max(2, frame.picture().width() / THUMBNAIL_WIDTH);
    return new Thumbnail(frame.picture().shrunk(times).grey(ChannelMix.LUMA), frame.arrival());
  }

  private static double share(Picture one, Picture other) {
    float[] change = one.minus(other).grey().data;
    int count = 0;
    for (float level : change) {
      count += Math.abs(level) > NOTICED ? 1 : 0;
    }
    return (double) count / change.length;
  }
}
