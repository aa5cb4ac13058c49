package orrery.rigs.gpio;

/** Hands out GPIO lines, each to one holder at a time. Whatever goes wrong is a RigFailure. */
public interface GpioLines {
  /** The host's own resistor on an input. */
  enum Pull {
    NONE,
    UP,
    DOWN
  }

  /** A line that is held until it is closed. */
  interface Line extends AutoCloseable {
    boolean isHigh();

    /** Drives an output. */
    void set(boolean high);

    @Override
    void close();
  }

  Line input(GpioPin pin, Pull pull);

  /** Takes a line as an output that is at this level from its first moment. */
  Line output(GpioPin pin, boolean high);

  /** The same line under the one name that the kernel has for it. */
  default GpioPin resolve(GpioPin pin) {
    return pin;
  }

  /** This computer's lines. No library is loaded until the first is asked for. */
  static GpioLines ofHost() {
    return new ChipLines();
  }
}
