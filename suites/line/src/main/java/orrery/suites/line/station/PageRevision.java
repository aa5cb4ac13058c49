package orrery.suites.line.station;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A number that goes up whenever the operator's page should be drawn again. */
final class PageRevision {
  // From the clock, so that a page left open over a restart never holds the current number.
  private long version = System.currentTimeMillis() * 1000;

  synchronized void announce() {
    version++;
    notifyAll();
  }

  /** The current number, as soon as it is not the one given or the time has run out. */
  synchronized long await(long seen, Duration atMost) throws InterruptedException {
    long deadline = System.nanoTime() + atMost.toNanos();
    while (version == seen && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return version;
  }
}
