package orrery.suites.link;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import orrery.rigs.rig.Clock;

/** A rig's clock, whose long waits end when a running case is told to stop. */
final class StoppableClock implements Clock {
  private static final long SLICE_NANOS = 100_000_000;

  private final Clock clock;
  private volatile boolean toldToStop;
  private boolean stoppable;

  StoppableClock(Clock clock) {
    this.clock = clock;
  }

  void stop() {
    toldToStop = true;
  }

  void stoppable(boolean now) {
    stoppable = now;
  }

  void stopIfTold() {
    if (toldToStop && stoppable) {
      throw new Interrupted();
    }
  }

  @Override
  public long nanos() {
    return clock.nanos();
  }

  @Override
  public void sleepUntil(long nanos) {
    while (nanos - nanos() > 2 * SLICE_NANOS) {
      stopIfTold();
      clock.sleepUntil(nanos() + SLICE_NANOS);
    }
    clock.sleepUntil(nanos);
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration atMost) {
    return clock.await(condition, atMost);
  }
}
