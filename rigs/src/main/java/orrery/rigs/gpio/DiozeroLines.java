package orrery.rigs.gpio;

import com.diozero.api.GpioEventTrigger;
import com.diozero.api.GpioPullUpDown;
import com.diozero.api.RuntimeIOException;
import com.diozero.internal.provider.builtin.gpio.GpioChip;
import com.diozero.internal.provider.builtin.gpio.GpioLine;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import orrery.rigs.gpio.GpioLines.Pull;
import orrery.rigs.host.DiozeroSetup;

/**
 * Lines through the kernel's first interface. They come from diozero's chips, since its devices
 * miss lines that the board does not name, and leave a line driven low when its direction changes.
 */
final class DiozeroLines implements LineSource {
  // It is never closed: diozero would close each of its lines' descriptors, and that of a line
  // which was never taken is 0, standard input.
  private final GpioChip chip;

  DiozeroLines(ChipDevice device) {
    chip =
        DiozeroSetup.open(() -> Optional.ofNullable(GpioChip.openChip(device.path())))
            .orElseThrow(() -> ChipDevice.cannotOpen(device.name()));
  }

  @Override
  public Handle input(int offset, Pull pull) throws IOException {
    GpioPullUpDown bias =
        switch (pull) {
          case NONE -> GpioPullUpDown.NONE;
          case UP -> GpioPullUpDown.PULL_UP;
          case DOWN -> GpioPullUpDown.PULL_DOWN;
        };
    return new Granted(
        checked(() -> chip.provisionGpioInputDevice(offset, bias, GpioEventTrigger.NONE)));
  }

  @Override
  public Handle output(int offset, boolean high) throws IOException {
    return new Granted(checked(() -> chip.provisionGpioOutputDevice(offset, high ? 1 : 0)));
  }

  private static <T> T checked(Supplier<T> call) throws IOException {
    try {
      return call.get();
    } catch (RuntimeIOException e) {
      throw new IOException(e);
    }
  }

  private record Granted(GpioLine line) implements Handle {
    @Override
    public boolean isHigh() throws IOException {
      return checked(line::getValue) != 0;
    }

    @Override
    public void set(boolean high) throws IOException {
      try {
        line.setValue(high ? 1 : 0);
      } catch (RuntimeIOException e) {
        throw new IOException(e);
      }
    }

    @Override
    public void close() {
      line.close();
    }
  }
}
