package orrery.rigs.shim;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import orrery.fixtures.emulator.Emulator;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/** A wired bench in this process and on virtual time, where gaps are exact. */
public final class VirtualBench implements Clock, GpioLines {
  private static final long POLL_NANOS = 50_000;
  private final java.util.concurrent.atomic.AtomicLong now =
      new java.util.concurrent.atomic.AtomicLong();
  private final Set<GpioPin> held = ConcurrentHashMap.newKeySet();
  private final WiredBench wired;

  public VirtualBench(Emulator... modules) {
    wired = new WiredBench(modules);
  }

  public WiredBench wired() {
    return wired;
  }

  public Set<GpioPin> held() {
    return Set.copyOf(held);
  }

  /** The first module, once it has had time to carry out what it was sent. */
  public Emulator module() {
    sleep(Duration.ofMillis(100));
    return wired.module(nanos(), module -> module);
  }

  @Override
  public long nanos() {
    return now.get();
  }

  @Override
  public void sleepUntil(long nanos) {
    now.accumulateAndGet(nanos, Math::max);
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration atMost) {
    for (long end = nanos() + atMost.toNanos(); !condition.getAsBoolean(); ) {
      if (now.addAndGet(POLL_NANOS) > end) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Line input(GpioPin pin, Pull pull) {
    if (!held.add(pin)) {
      throw new RigFailure(pin + " is in use.");
    }
    return new Line() {
      @Override
      public boolean isHigh() {
        return wired.isHigh(pin.offset(), nanos());
      }

      @Override
      public void set(boolean high) {
        wired.drive(pin.offset(), high, nanos());
      }

      @Override
      public void close() {
        held.remove(pin);
        wired.letGo(pin.offset(), nanos());
      }
    };
  }

  @Override
  public Line output(GpioPin pin, boolean high) {
    Line line = input(pin, Pull.NONE);
    line.set(high);
    return line;
  }
}
