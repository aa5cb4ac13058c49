package orrery.rigs.host;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/** The host's own time. */
public final class RealClock implements Clock {
  // Parking overshoots by about 100 µs, so the last stretch is spun.
  private static final long SPIN_NANOS = 200_000;
  private static final Duration POLL = Duration.ofMillis(2);

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public void sleepUntil(long nanos) {
    for (long left = nanos - nanos(); left > 0; left = nanos - nanos()) {
      if (Thread.currentThread().isInterrupted()) {
        throw new RigFailure("The run was interrupted.");
      }
      if (left > SPIN_NANOS) {
        LockSupport.parkNanos(left - SPIN_NANOS);
      } else {
        Thread.onSpinWait();
      }
    }
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration atMost) {
    boolean holds = condition.getAsBoolean();
    if (holds || atMost.compareTo(POLL) <= 0) {
      return holds;
    }
    try {
      Awaitility.await()
          .pollInSameThread()
          .dontCatchUncaughtExceptions()
          .pollDelay(Duration.ZERO)
          .pollInterval(POLL)
          .atMost(atMost)
          .until(condition::getAsBoolean);
      return true;
    } catch (ConditionTimeoutException timeRanOut) {
      return false;
    }
  }
}
