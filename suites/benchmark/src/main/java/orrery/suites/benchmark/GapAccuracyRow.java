package orrery.suites.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import orrery.rigs.host.RealClock;

/** How closely the clock that paces I²C keeps the manuals' gap between bytes. */
final class GapAccuracyRow {
  private static final Duration GAP = Duration.ofNanos(625_000);
  private static final int TARGET_US = 5;

  private GapAccuracyRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch) {
    int count = scratch.size(2000, 20);
    RealClock clock = new RealClock();
    Samples kept = Samples.timing(count, () -> clock.sleep(GAP));
    Samples parked = Samples.timing(count, () -> LockSupport.parkNanos(GAP.toNanos()));
    return List.of(
        new BenchmarkResult(
            BenchmarkResult.format("A 625 us gap, %,d times", count),
            BenchmarkResult.format(
                "over by a median of %.1f us (least %.1f, most %,.0f)",
                over(kept.median()), over(kept.least()), over(kept.most())),
            BenchmarkResult.format("parkNanos by %.0f us", over(parked.median())),
            "never short, median " + TARGET_US + " us",
            over(kept.least()) >= 0 && over(kept.median()) <= TARGET_US));
  }

  private static double over(double ms) {
    return ms * 1e3 - GAP.toNanos() / 1e3;
  }
}
