package orrery.rigs.i2c;

import java.time.Duration;
import orrery.fixtures.input.Quantities;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/** Starts, stops, bits and bytes on SDA and SCL. Between calls in a transaction, SCL is low. */
final class I2cSignals implements AutoCloseable {
  // The modules run at up to 100 kHz (LCD2041 Technical Manual 2.1, §4.1.1).
  private static final Duration HALF_CLOCK = Duration.ofNanos(5_000);
  private static final int CLOCKS_IN_A_BYTE = 9;
  private final OpenDrain sda;
  private final OpenDrain scl;
  private final Clock clock;
  private final Duration stretchLimit;

  I2cSignals(GpioLines lines, GpioPin sda, GpioPin scl, Clock clock, Duration stretchLimit) {
    this.clock = clock;
    this.stretchLimit = stretchLimit;
    this.sda = new OpenDrain(lines, sda);
    try {
      this.scl = new OpenDrain(lines, scl);
    } catch (RigFailure e) {
      this.sda.close();
      throw e;
    }
  }

  /** Clocks out a slave that was left in mid-byte, as by a run that was killed. */
  void clear() {
    raiseClock();
    for (int i = 0; i < CLOCKS_IN_A_BYTE && !sda.isHigh(); i++) {
      scl.set(false);
      clock.sleep(HALF_CLOCK);
      raiseClock();
    }
  }

  /** Waits for an idle bus and starts a transaction; gives the moment just before it did. */
  long start() {
    raiseClock();
    requireDataHigh();
    long edge = clock.nanos();
    sda.set(false);
    clock.sleep(HALF_CLOCK);
    scl.set(false);
    return edge;
  }

  /** Ends a transaction; gives the moment just after it did. */
  long stop() {
    sda.set(false);
    clock.sleep(HALF_CLOCK);
    raiseClock();
    sda.set(true);
    long edge = clock.nanos();
    clock.sleep(HALF_CLOCK);
    requireDataHigh();
    return edge;
  }

  /** Sends a byte; true if it was acknowledged. */
  boolean send(int value) {
    for (int bit = 7; bit >= 0; bit--) {
      boolean one = (value >> bit & 1) == 1;
      present(one);
      // A line that is stuck low would otherwise pass for an acknowledgement of every byte.
      if (one) {
        requireDataHigh();
      }
      scl.set(false);
    }
    return !receiveBit();
  }

  /** Receives a byte, and acknowledges it if more are wanted. */
  int receive(boolean more) {
    int value = 0;
    for (int bit = 0; bit < 8; bit++) {
      value = value << 1 | (receiveBit() ? 1 : 0);
    }
    present(!more);
    scl.set(false);
    return value;
  }

  /** Lets go of both lines. */
  void release() {
    sda.set(true);
    scl.set(true);
  }

  private boolean receiveBit() {
    present(true);
    boolean one = sda.isHigh();
    scl.set(false);
    return one;
  }

  private void present(boolean one) {
    sda.set(one);
    clock.sleep(HALF_CLOCK);
    raiseClock();
  }

  private void raiseClock() {
    scl.set(true);
    // The last look is for a host that was held up for longer than the limit.
    if (!clock.await(scl::isHigh, stretchLimit) && !scl.isHigh()) {
      throw new RigFailure(
          "SCL (%s) stayed low for %s. Check its pull-up and the unit's power, or raise stretch-limit."
              .formatted(scl, Quantities.show(stretchLimit)));
    }
    clock.sleep(HALF_CLOCK);
  }

  private void requireDataHigh() {
    if (!sda.isHigh()) {
      throw new RigFailure(
          "SDA (%s) is held low. Check its pull-up, the unit's power, and that the bus has no other master."
              .formatted(sda));
    }
  }

  @Override
  public void close() {
    sda.close();
    scl.close();
  }
}
