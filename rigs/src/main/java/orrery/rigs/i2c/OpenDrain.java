package orrery.rigs.i2c;

import orrery.rigs.gpio.Lines;
import orrery.rigs.gpio.Lines.Line;
import orrery.rigs.gpio.Lines.Pull;
import orrery.rigs.gpio.Pin;

/** A bus line that is pulled low or let go, and never driven high. */
final class OpenDrain implements AutoCloseable {
  private final Lines lines;
  private final Pin pin;
  private Line line;
  private boolean released = true;

  OpenDrain(Lines lines, Pin pin) {
    this.lines = lines;
    this.pin = pin;
    this.line = lines.input(pin, Pull.UP);
  }

  /** diozero has no open-drain output, so the line is taken anew in the other direction. */
  void set(boolean release) {
    if (release != released) {
      line.close();
      line = release ? lines.input(pin, Pull.UP) : lines.output(pin, false);
      released = release;
    }
  }

  boolean isHigh() {
    return line.isHigh();
  }

  @Override
  public void close() {
    line.close();
  }

  @Override
  public String toString() {
    return pin.toString();
  }
}
