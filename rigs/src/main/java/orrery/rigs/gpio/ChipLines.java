package orrery.rigs.gpio;

import com.diozero.api.GpioEventTrigger;
import com.diozero.api.GpioPullUpDown;
import com.diozero.api.RuntimeIOException;
import com.diozero.internal.provider.builtin.gpio.GpioChip;
import com.diozero.internal.provider.builtin.gpio.GpioLine;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import orrery.rigs.gpio.GpioLines.Line;
import orrery.rigs.gpio.GpioLines.Pull;
import orrery.rigs.host.DiozeroSetup;
import orrery.rigs.rig.RigFailure;

/**
 * The lines of {@code /dev/gpiochipN}. They come from diozero's chips, since its devices miss lines
 * that the board does not name, and leave a line driven low when its direction changes.
 */
final class ChipLines {
  // A chip is never closed: diozero would close each of its lines' descriptors, and that of a line
  // which was never taken is 0, standard input.
  private static final Map<Integer, GpioChip> CHIPS = new ConcurrentHashMap<>();

  private ChipLines() {}

  static Line input(GpioPin pin, Pull pull) {
    return take(
        pin,
        chip -> chip.provisionGpioInputDevice(pin.offset(), bias(pull), GpioEventTrigger.NONE));
  }

  static Line output(GpioPin pin, boolean high) {
    return take(pin, chip -> chip.provisionGpioOutputDevice(pin.offset(), high ? 1 : 0));
  }

  private static GpioPullUpDown bias(Pull pull) {
    return switch (pull) {
      case NONE -> GpioPullUpDown.NONE;
      case UP -> GpioPullUpDown.PULL_UP;
      case DOWN -> GpioPullUpDown.PULL_DOWN;
    };
  }

  private static Line take(GpioPin pin, Function<GpioChip, GpioLine> provision) {
    GpioChip chip = CHIPS.computeIfAbsent(pin.chip(), ChipLines::open);
    int count = chip.getLines().length;
    if (pin.offset() >= count) {
      throw new RigFailure("There is no line " + pin + ": that chip has 0 to " + (count - 1) + ".");
    }
    try {
      return new Held(pin, provision.apply(chip));
    } catch (RuntimeIOException e) {
      throw new RigFailure(
          "GPIO line " + pin + " cannot be taken. It may be in use: gpioinfo shows by what.", e);
    }
  }

  private static GpioChip open(int number) {
    Path device = Path.of("/dev/gpiochip" + number);
    return DiozeroSetup.open(() -> Optional.ofNullable(GpioChip.openChip(device.toString())))
        .orElseThrow(
            () ->
                DiozeroSetup.cannotOpen(device, "gpiodetect lists this computer's chips.", "gpio"));
  }

  private static final class Held implements Line {
    private final GpioPin pin;
    private final GpioLine line;
    private boolean closed;

    Held(GpioPin pin, GpioLine line) {
      this.pin = pin;
      this.line = line;
    }

    @Override
    public synchronized boolean isHigh() {
      try {
        return open().getValue() != 0;
      } catch (RuntimeIOException e) {
        throw new RigFailure("GPIO line " + pin + " cannot be read.", e);
      }
    }

    @Override
    public synchronized void set(boolean high) {
      try {
        open().setValue(high ? 1 : 0);
      } catch (RuntimeIOException e) {
        throw new RigFailure("GPIO line " + pin + " cannot be driven.", e);
      }
    }

    // diozero keeps a closed line's descriptor number, which may by now be another file's.
    private GpioLine open() {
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
