package orrery.rigs.i2c;

import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioLines.Line;
import orrery.rigs.gpio.GpioLines.Pull;
import orrery.rigs.gpio.GpioPin;

/** A bus line that is pulled low or let go, and never driven high. */
final class OpenDrain implements AutoCloseable {
  private final GpioLines lines;
  private final GpioPin pin;
  private Line line;
  private boolean released = true;

  OpenDrain(GpioLines lines, GpioPin pin) {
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
