package orrery.rigs.rig;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A rig's time: virtual for an emulator in process, real for anything else. */
public interface Clock {
  /** Nanoseconds since some fixed moment. */
  long nanos();

  /** Returns at that moment or later, never earlier. */
  void sleepUntil(long nanos);

  /** Tries a condition at once and then again until it holds; false if the time ran out. */
  boolean await(BooleanSupplier condition, Duration atMost);

  default void sleep(Duration duration) {
    sleepUntil(nanos() + duration.toNanos());
  }
}
