package orrery.rigs.camera.source;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.camera.image.PictureFile;
import orrery.rigs.camera.source.ChangeTimer.Timing;
import orrery.rigs.camera.source.JpegFeed.Jpeg;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/** A camera that keeps sending frames, each of which shows the glass as it was a while ago. */
public final class FrameStream implements FrameSource {
  /** How much longer than the lag a change that is due is waited for. */
  private static final long GRACE = Duration.ofSeconds(2).toNanos();

  /** What is assumed of a unit that shows no change to time. */
  private static final Timing UNTIMED = new Timing(1_000_000_000, 200_000_000, 400_000_000);

  private static final long LEAST_STILL = Duration.ofMillis(60).toNanos();
  private static final int MOST_DAMAGED = 5;

  /** The share of a blink that its longer phase may take. */
  private static final double LONGER_PHASE = 0.6;

  private final Supplier<JpegFeed> opener;
  private final Duration settle;
  private final Duration timeout;
  private final Clock clock;
  private @Nullable JpegFeed feed;
  private @Nullable StreamLag lag;
  private Jpeg latest = new Jpeg(0, 0, Bytes.EMPTY);
  private Timing timing = UNTIMED;
  private long lookBegan;
  private long firstArrival;
  private long lookEnded;
  private boolean sawChange;

  /**
   * Opens nothing yet.
   *
   * @param settle a wait to add to the measured lag
   * @param timeout the longest lag that is put up with
   */
  public FrameStream(Supplier<JpegFeed> opener, Duration settle, Duration timeout, Clock clock) {
    this.opener = opener;
    this.settle = settle;
    this.timeout = timeout;
    this.clock = clock;
  }

  @Override
  public void prepare(Runnable fill, List<Runnable> clears) {
    lag = null;
    ChangeTimer timer = new ChangeTimer(this::next, clock, timeout.dividedBy(2));
    timer.time(fill);
    Jpeg from = latest;
    timing =
        clears.stream()
            .map(timer::time)
            .filter(Optional::isPresent)
            .findFirst()
            .map(Optional::orElseThrow)
            .orElse(UNTIMED);
    long period = (latest.arrival() - from.arrival()) / (latest.number() - from.number());
    lag = new StreamLag(timing.lag(), period, timeout.toNanos() / 2, latest);
    lookEnded = clock.nanos();
  }

  @Override
  public CameraFrame first(Function<CameraFrame, Change> comparison) {
    StreamLag known = Objects.requireNonNull(lag);
    lookBegan = clock.nanos();
    sawChange = false;
    long due = lookBegan + settle.toNanos();
    long overdueAt = lookBegan;
    long holdUntil = lookBegan;
    while (true) {
      CameraFrame frame = next();
      Change change = sawChange ? Change.CHANGED : comparison.apply(frame);
      if (change == Change.CHANGED && !sawChange) {
        sawChange = true;
        known.exposedAfter(lookEnded);
        if (overdueAt != lookBegan) {
          // The lag has grown, and this may be only the first of the changes since the last look.
          known.observed(overdueAt - lookBegan);
          holdUntil = frame.arrival() + Math.min(GRACE, lookBegan - lookEnded);
        }
      } else if (known.exposure() >= due) {
        overdueAt = frame.arrival();
      }
      // A picture that has not changed may be an old one, so it must last longer to be believed.
      long further =
          switch (change) {
            case NONE_NEEDED -> known.allowance();
            case STILL_DUE -> GRACE;
            case CHANGED, UNKNOWN -> 0;
          };
      if (known.allowance() > timeout.toNanos()) {
        throw new RigFailure(
            "The camera's stream has fallen more than %s behind. Lower its frame rate or its size."
                .formatted(Quantities.show(timeout)));
      }
      if (known.exposure() >= due + further && frame.arrival() >= holdUntil) {
        firstArrival = frame.arrival();
        return frame;
      }
    }
  }

  @Override
  public CameraFrame next() {
    try {
      return decodeNext();
    } catch (RigFailure e) {
      // So that the next unit starts the program afresh.
      close();
      throw e;
    }
  }

  /** USB cameras now and then lose part of a frame, which then counts as a dropped one. */
  private CameraFrame decodeNext() {
    if (feed == null) {
      feed = opener.get();
      latest = new Jpeg(0, 0, Bytes.EMPTY);
    }
    for (int damaged = 1; ; damaged++) {
      latest = feed.after(latest.number());
      if (lag != null) {
        lag.advance(latest);
      }
      try {
        return new CameraFrame(PictureFile.decode(latest.file().toArray()), latest.arrival());
      } catch (IOException e) {
        if (damaged == MOST_DAMAGED) {
          throw new RigFailure(feed + " gave no usable frame: " + e.getMessage() + ".", e);
        }
      }
    }
  }

  @Override
  public void restedAt(long arrival) {
    StreamLag known = Objects.requireNonNull(lag);
    if (sawChange) {
      // Rest is looked for only after the allowance, so an early one says nothing of the lag.
      long rested = arrival - lookBegan - settle.toNanos();
      known.observed(arrival > firstArrival ? rested - timing.travel() : 0);
    }
    lookEnded = clock.nanos();
  }

  @Override
  public Duration stillFor() {
    return Duration.ofNanos(Math.max(LEAST_STILL, timing.halfway()));
  }

  /** A stream misses no phase, so the longer one is enough. */
  @Override
  public Duration watchFor(Duration blink) {
    return Duration.ofNanos((long) (blink.toNanos() * LONGER_PHASE));
  }

  @Override
  public void close() {
    if (feed != null) {
      feed.close();
      feed = null;
    }
  }
}
