package orrery.rigs.serial;

import com.sun.jna.Platform;
import java.util.Optional;
import orrery.rigs.host.Libc;

/** A second descriptor of an open port, to ask Linux what jSerialComm does not. */
final class LinuxTty implements AutoCloseable {
  // struct serial_struct, as ints.
  private static final int SERIAL_INTS = 20;
  private static final int TYPE = 0;
  private static final int BASE_RATE = 7;

  private final int fd;

  private LinuxTty(int fd) {
    this.fd = fd;
  }

  /** Empty on another system, or where the driver cannot be asked. */
  static Optional<LinuxTty> open(String path) {
    if (!System.getProperty("os.name", "").equals("Linux")) {
      return Optional.empty();
    }
    try {
      int fd = Platform.isPPC() || Platform.isMIPS() ? -1 : Libc.open(path, Libc.OPEN_FLAGS);
      return fd < 0 ? Optional.empty() : Optional.of(new LinuxTty(fd));
    } catch (LinkageError noJna) {
      return Optional.empty();
    }
  }

  /** What the driver says now. Some change their base rate with the speed. */
  Optional<DriverReport> report(String driver) {
    int[] termios = new int[Libc.TERMIOS_INTS];
    if (Libc.ioctl(fd, Libc.TCGETS2, termios) < 0) {
      return Optional.empty();
    }
    int[] serial = serial();
    return Optional.of(
        new DriverReport(driver, termios[Libc.OUTPUT_SPEED], serial[TYPE], serial[BASE_RATE]));
  }

  /** Whether the driver names a UART, as those of ports on the board or on a card do. */
  boolean namesUart() {
    return serial()[TYPE] != 0;
  }

  // All zeros from a driver that has no such thing.
  private int[] serial() {
    int[] serial = new int[SERIAL_INTS];
    Libc.ioctl(fd, Libc.TIOCGSERIAL, serial);
    return serial;
  }

  /** Whether the driver can see that the transmitter, and not only its own queue, is empty. */
  boolean seesTransmitter() {
    return Libc.ioctl(fd, Libc.TIOCSERGETLSR, new int[1]) == 0;
  }

  boolean drain() {
    return Libc.tcdrain(fd) == 0;
  }

  @Override
  public void close() {
    Libc.close(fd);
  }
}
