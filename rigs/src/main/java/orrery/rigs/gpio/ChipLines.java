package orrery.rigs.gpio;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import orrery.rigs.rig.RigFailure;

/** The lines of {@code /dev/gpiochipN}, through whichever interface the kernel has. */
final class ChipLines implements GpioLines {
  // A bit-banged bus takes a line anew at each edge, so chips stay open.
  private static final Map<String, ChipDevice> CHIPS = new ConcurrentHashMap<>();
  private static final Map<String, LineSource> SOURCES = new ConcurrentHashMap<>();

  private interface Request {
    LineSource.Handle of(LineSource source) throws IOException;
  }

  @Override
  public GpioPin resolve(GpioPin pin) {
    return new GpioPin(chipOf(pin).name(), pin.offset());
  }

  @Override
  public Line input(GpioPin pin, Pull pull) {
    return take(pin, source -> source.input(pin.offset(), pull));
  }

  @Override
  public Line output(GpioPin pin, boolean high) {
    return take(pin, source -> source.output(pin.offset(), high));
  }

  private static ChipDevice chipOf(GpioPin pin) {
    return CHIPS.computeIfAbsent(pin.chip(), name -> ChipDevice.of(pin));
  }

  private static Line take(GpioPin pin, Request request) {
    ChipDevice chip = chipOf(pin);
    if (pin.offset() >= chip.lines()) {
      throw new RigFailure(
          "There is no line " + pin + ": that chip has 0 to " + (chip.lines() - 1) + ".");
    }
    LineSource source =
        SOURCES.computeIfAbsent(
            chip.name(),
            name ->
                chip.hasFirstInterface() ? new DiozeroLines(chip) : new SecondInterfaceLines(chip));
    try {
      return new Held(pin, request.of(source));
    } catch (IOException e) {
      throw new RigFailure(
          "GPIO line " + pin + " cannot be taken. It may be in use: gpioinfo shows by what.", e);
    }
  }

  private static final class Held implements Line {
    private final GpioPin pin;
    private final LineSource.Handle line;
    private boolean closed;

    Held(GpioPin pin, LineSource.Handle line) {
      this.pin = pin;
      this.line = line;
    }

    @Override
    public synchronized boolean isHigh() {
      try {
        return open().isHigh();
      } catch (IOException e) {
        throw new RigFailure("GPIO line " + pin + " cannot be read.", e);
      }
    }

    @Override
    public synchronized void set(boolean high) {
      try {
        open().set(high);
      } catch (IOException e) {
        throw new RigFailure("GPIO line " + pin + " cannot be driven.", e);
      }
    }

    // A closed line keeps its descriptor's number, which may by now be another file's.
    private LineSource.Handle open() {
      if (closed) {
        throw new RigFailure("GPIO line " + pin + " was used after its rig was closed.");
      }
      return line;
    }

    @Override
    public synchronized void close() {
      if (!closed) {
        closed = true;
        line.close();
      }
    }
  }
}
