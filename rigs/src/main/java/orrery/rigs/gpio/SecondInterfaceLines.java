package orrery.rigs.gpio;

import com.sun.jna.Native;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import orrery.rigs.gpio.GpioLines.Pull;
import orrery.rigs.host.Libc;

/** Lines through the kernel's second interface (linux/gpio.h, "v2"), which diozero lacks. */
final class SecondInterfaceLines implements LineSource {
  private static final long GET_LINE = 0xC250B407L;
  private static final long GET_VALUES = 0xC010B40EL;
  private static final long SET_VALUES = 0xC010B40FL;

  // Places in struct gpio_v2_line_request, which is the same on 32 and 64 bits.
  private static final int REQUEST_BYTES = 592;
  private static final int CONSUMER = 256;
  private static final int FLAGS = 288;
  private static final int ATTRIBUTE_COUNT = 296;
  private static final int ATTRIBUTE_ID = 320;
  private static final int ATTRIBUTE_VALUES = 328;
  private static final int ATTRIBUTE_MASK = 336;
  private static final int LINE_COUNT = 560;
  private static final int DESCRIPTOR = 588;

  private static final long INPUT = 1 << 2;
  private static final long OUTPUT = 1 << 3;
  private static final long PULL_UP = 1 << 8;
  private static final long PULL_DOWN = 1 << 9;
  private static final long NO_PULL = 1 << 10;
  private static final int OUTPUT_VALUES = 2;

  private final int chip;

  SecondInterfaceLines(ChipDevice device) {
    chip = Libc.open(device.path(), Libc.OPEN_FLAGS);
    if (chip < 0) {
      throw ChipDevice.cannotOpen(device.name());
    }
  }

  @Override
  public Handle input(int offset, Pull pull) throws IOException {
    long bias =
        switch (pull) {
          case NONE -> NO_PULL;
          case UP -> PULL_UP;
          case DOWN -> PULL_DOWN;
        };
    return take(request(offset, INPUT | bias));
  }

  @Override
  public Handle output(int offset, boolean high) throws IOException {
    return take(
        request(offset, OUTPUT)
            .putInt(ATTRIBUTE_COUNT, 1)
            .putInt(ATTRIBUTE_ID, OUTPUT_VALUES)
            .putLong(ATTRIBUTE_VALUES, high ? 1 : 0)
            .putLong(ATTRIBUTE_MASK, 1));
  }

  private static ByteBuffer request(int offset, long flags) {
    return struct(REQUEST_BYTES)
        .putInt(0, offset)
        .put(CONSUMER, "orrery".getBytes(StandardCharsets.US_ASCII))
        .putLong(FLAGS, flags)
        .putInt(LINE_COUNT, 1);
  }

  private Handle take(ByteBuffer request) throws IOException {
    return new Requested(call(chip, GET_LINE, request).getInt(DESCRIPTOR));
  }

  private static ByteBuffer struct(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  private static ByteBuffer call(int fd, long request, ByteBuffer struct) throws IOException {
    byte[] bytes = new byte[struct.capacity()];
    struct.get(0, bytes);
    if (Libc.ioctl(fd, Libc.request(request), bytes) < 0) {
      throw new IOException(Libc.strerror(Native.getLastError()));
    }
    return struct.put(0, bytes);
  }

  private record Requested(int fd) implements Handle {
    // struct gpio_v2_line_values: the levels, and the mask of the lines that are meant.
    private static ByteBuffer values(boolean high) {
      return struct(2 * Long.BYTES).putLong(high ? 1 : 0).putLong(1);
    }

    @Override
    public boolean isHigh() throws IOException {
      return (call(fd, GET_VALUES, values(false)).getLong(0) & 1) == 1;
    }

    @Override
    public void set(boolean high) throws IOException {
      call(fd, SET_VALUES, values(high));
    }

    @Override
    public void close() {
      Libc.close(fd);
    }
  }
}
