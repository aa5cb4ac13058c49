package orrery.rigs.emulated;

import java.time.Duration;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import orrery.fixtures.emulator.Emulator;
import orrery.rigs.rig.Clock;

/** Time that passes only when the host waits, with the unit that lives on it. */
final class VirtualClock implements Clock {
  private static final long SHORTEST_POLL = 500_000;
  private static final double PARETO_SHAPE = 1.5;
  private static final double WORST_MULTIPLE = 200;

  private final Random chance;
  private final long typicalLateness;
  private Emulator unit;

  VirtualClock(Emulator unit, long seed, Duration typicalLateness) {
    this.unit = unit;
    this.chance = new Random(new SplittableRandom(seed).nextLong());
    this.typicalLateness = typicalLateness.toNanos();
  }

  Emulator unit() {
    return unit;
  }

  /** Puts another unit on the bench. The host keeps its time and its speed. */
  void swap(Emulator fresh) {
    fresh.advanceTo(nanos());
    fresh.cable().hostBaud(unit.cable().hostBaud());
    unit = fresh;
  }

  /** How late the host is this time: its median is the typical figure, and its tail is heavy. */
  long lateness() {
    if (typicalLateness == 0) {
      return 0;
    }
    double draw = Math.pow(1 - chance.nextDouble(), -1 / PARETO_SHAPE) - 1;
    double median = Math.pow(2, 1 / PARETO_SHAPE) - 1;
    return Math.round(typicalLateness * Math.min(draw / median, WORST_MULTIPLE));
  }

  @Override
  public long nanos() {
    return unit.now();
  }

  @Override
  public void sleepUntil(long nanos) {
    if (nanos > nanos()) {
      unit.advanceTo(nanos + lateness());
    }
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration atMost) {
    long deadline = nanos() + atMost.toNanos();
    // It looks again when the unit next does something, and ever more seldom while it does nothing.
    for (long patience = SHORTEST_POLL; !condition.getAsBoolean(); ) {
      long now = nanos();
      if (now >= deadline) {
        return false;
      }
      long next = Math.max(unit.nextEvent(), now + SHORTEST_POLL);
      sleepUntil(Math.min(deadline, Math.min(next, now + patience)));
      patience = Math.min(2 * patience, atMost.toNanos());
    }
    return true;
  }
}
