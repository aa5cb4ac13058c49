package orrery.rigs.gpio;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.rigs.host.DiozeroSetup;
import orrery.rigs.host.Libc;
import orrery.rigs.rig.RigFailure;

/**
 * What a GPIO character device says of itself. Asking touches no line.
 *
 * @param name the kernel's name for it, whatever link it was opened by
 * @param hasFirstInterface false under a kernel built without {@code CONFIG_GPIO_CDEV_V1}
 */
record ChipDevice(String name, String label, int lines, boolean hasFirstInterface) {
  private static final int NAME_BYTES = 32;
  private static final int CHIP_INFO_BYTES = 68;
  private static final int LINE_INFO_BYTES = 72;
  private static final long GET_CHIP_INFO = 0x8044B401L;
  private static final long GET_FIRST_LINE_INFO = 0xC048B402L;
  private static final int USUAL_CHIPS = 16;

  // A Raspberry Pi 5's header, and its system lines, which were gpiochip0 before Linux 6.6.45.
  private static final String PI_5_HEADER = "pinctrl-rp1";
  private static final String PI_5_SYSTEM = "gpio-brcmstb";

  /** The chip that a line is on, or a {@link RigFailure} that says what there is. */
  static ChipDevice of(GpioPin pin) {
    DiozeroSetup.requireLinux();
    try {
      return pin.isByLabel() ? labelled(pin.chip()) : numbered(pin.chip());
    } catch (LinkageError e) {
      throw new RigFailure(
          "JNA, which asks GPIO chips for their labels, did not load. Check that ~/.cache or the temporary folder is writable and not mounted noexec.",
          e);
    }
  }

  private static ChipDevice numbered(String name) {
    ChipDevice chip = ask(name).orElseThrow(() -> cannotOpen(name));
    if (chip.label.startsWith(PI_5_SYSTEM)
        && all().stream().anyMatch(each -> each.label.equals(PI_5_HEADER))) {
      throw new RigFailure(
          "%s holds this Raspberry Pi 5's system lines, not its header, so no line was touched. Write \"gpio-chip: %s\"."
              .formatted(chip, PI_5_HEADER));
    }
    return chip;
  }

  private static ChipDevice labelled(String label) {
    List<ChipDevice> all = all();
    List<ChipDevice> found =
        all.stream().filter(chip -> chip.label.equalsIgnoreCase(label)).toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    if (!found.isEmpty()) {
      throw new RigFailure(
          "Several GPIO chips have that label: %s. Name one by its number."
              .formatted(names(found)));
    }
    Optional<String> closed = listed().filter(name -> ask(name).isEmpty()).findFirst();
    if (closed.isPresent()) {
      throw cannotOpen(closed.get());
    }
    throw new RigFailure(
        "No GPIO chip has the label \"%s\". This computer has %s."
            .formatted(label, all.isEmpty() ? "no GPIO chip" : names(all)));
  }

  private static String names(List<ChipDevice> chips) {
    return chips.stream().map(ChipDevice::toString).collect(Collectors.joining(", "));
  }

  // The first few are tried unlisted, since a sandbox may offer devices that it does not list.
  private static List<ChipDevice> all() {
    return Stream.concat(IntStream.range(0, USUAL_CHIPS).mapToObj(n -> "gpiochip" + n), listed())
        .distinct()
        .flatMap(name -> ask(name).stream())
        .distinct()
        .toList();
  }

  private static Stream<String> listed() {
    String[] names = new File("/dev").list((folder, name) -> name.matches("gpiochip\\d+"));
    return Arrays.stream(Objects.requireNonNullElse(names, new String[0])).sorted();
  }

  private static Optional<ChipDevice> ask(String name) {
    int fd = Libc.open("/dev/" + name, Libc.OPEN_FLAGS);
    if (fd < 0) {
      return Optional.empty();
    }
    try {
      byte[] info = new byte[CHIP_INFO_BYTES];
      if (Libc.ioctl(fd, Libc.request(GET_CHIP_INFO), info) < 0) {
        return Optional.empty();
      }
      NativeLong firstInterface = Libc.request(GET_FIRST_LINE_INFO);
      return Optional.of(
          new ChipDevice(
              text(info, 0),
              text(info, NAME_BYTES),
              ByteBuffer.wrap(info).order(ByteOrder.nativeOrder()).getInt(2 * NAME_BYTES),
              Libc.ioctl(fd, firstInterface, new byte[LINE_INFO_BYTES]) == 0));
    } finally {
      Libc.close(fd);
    }
  }

  private static String text(byte[] info, int from) {
    return Native.toString(Arrays.copyOfRange(info, from, from + NAME_BYTES));
  }

  static RigFailure cannotOpen(String name) {
    return DiozeroSetup.cannotOpen(
        Path.of("/dev", name), "gpiodetect lists this computer's chips.", "gpio");
  }

  String path() {
    return "/dev/" + name;
  }

  @Override
  public String toString() {
    return name + " [" + label + "]";
  }
}
