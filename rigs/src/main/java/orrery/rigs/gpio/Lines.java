package orrery.rigs.gpio;

/** Hands out GPIO lines, each to one holder at a time. Whatever goes wrong is a RigFault. */
public interface Lines {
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

  Line input(Pin pin, Pull pull);

  /** Takes a line as an output that is at this level from its first moment. */
  Line output(Pin pin, boolean high);

  /** This computer's lines. diozero is loaded when the first is asked for. */
  static Lines ofHost() {
    return new Lines() {
      @Override
      public Line input(Pin pin, Pull pull) {
        return ChipLines.input(pin, pull);
      }

      @Override
      public Line output(Pin pin, boolean high) {
        return ChipLines.output(pin, high);
      }
    };
  }
}
