package orrery.rigs.shim;

import java.util.SplittableRandom;
import java.util.function.Consumer;

/** What lies between a host's system call and the wire: a hidden delay, and the bus's edges. */
public final class KernelDriver {
  /** The levels of both lines from a moment on. */
  public record Levels(long nanos, boolean scl, boolean sda) {}

  private static final long MICRO = 1000;

  private final SplittableRandom random = new SplittableRandom(1);
  private Consumer<Levels> probe = levels -> {};
  private long least;
  private long most;
  private boolean sda = true;

  /** Delays each transaction by a time in this range, half before it and half after. */
  public synchronized void delay(long leastNanos, long mostNanos) {
    least = leastNanos;
    most = mostNanos;
  }

  /** Tells a listener of every edge from now on. */
  public synchronized void probe(Consumer<Levels> listener) {
    probe = listener;
  }

  synchronized long halfDelay() {
    return random.nextLong(least, most + 1) / 2;
  }

  synchronized void start(long nanos) {
    set(nanos, true, false);
  }

  /** A byte and its acknowledgement, which leave room in their 90 µs for a START and a STOP. */
  synchronized void clock(int value, boolean acknowledged, long nanos) {
    int bits = value << 1 | (acknowledged ? 0 : 1);
    for (int i = 0; i < 9; i++) {
      boolean bit = (bits >> (8 - i) & 1) == 1;
      set(nanos + (2 + 9 * i) * MICRO, false, sda);
      set(nanos + (3 + 9 * i) * MICRO, false, bit);
      set(nanos + (6 + 9 * i) * MICRO, true, bit);
    }
    set(nanos + 83 * MICRO, false, sda);
  }

  synchronized void stop(long nanos) {
    set(nanos - 6 * MICRO, false, false);
    set(nanos - 3 * MICRO, true, false);
    set(nanos, true, true);
  }

  synchronized void set(long nanos, boolean scl, boolean level) {
    sda = level;
    probe.accept(new Levels(nanos, scl, level));
  }
}
