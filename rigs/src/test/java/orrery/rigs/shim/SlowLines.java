package orrery.rigs.shim;

import java.util.function.Supplier;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioPin;

/** A virtual bench's GPIO lines behind a driver that takes its time, with a probe on the bus. */
public final class SlowLines implements GpioLines {
  private final VirtualBench bench;

  /** The delay and the probe are those of the bench's {@link KernelDriver}. */
  public SlowLines(VirtualBench bench) {
    this.bench = bench;
  }

  @Override
  public Line input(GpioPin pin, Pull pull) {
    return slowly(() -> bench.input(pin, pull));
  }

  @Override
  public Line output(GpioPin pin, boolean high) {
    return slowly(() -> bench.output(pin, high));
  }

  private Line slowly(Supplier<Line> take) {
    Line line = take.get();
    passCall();
    return new Line() {
      @Override
      public boolean isHigh() {
        return line.isHigh();
      }

      @Override
      public void set(boolean high) {
        line.set(high);
        passCall();
      }

      @Override
      public void close() {
        bench.sleepUntil(bench.nanos() + bench.wired().driver().halfDelay());
        line.close();
        probe();
      }
    };
  }

  private void passCall() {
    probe();
    bench.sleepUntil(bench.nanos() + bench.wired().driver().halfDelay());
  }

  private void probe() {
    WiredBench wired = bench.wired();
    long now = bench.nanos();
    wired.driver().set(now, wired.isHigh(WiredBench.SCL, now), wired.isHigh(WiredBench.SDA, now));
  }
}
