package orrery.rigs.i2c;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/**
 * What the error numbers of one kernel bus mean.
 *
 * @param driver the name of its controller's driver, or empty
 */
record KernelErrors(String driver) {
  static final int NOT_SUPPORTED = 95;

  private static final int EIO = 5;
  private static final int ENXIO = 6;
  private static final int EAGAIN = 11;
  private static final int ETIMEDOUT = 110;
  private static final int EREMOTEIO = 121;

  // To these a refused byte is EIO. To a Raspberry Pi's controller EIO is a fault of the bus.
  private static final Set<String> REFUSE_WITH_EIO = Set.of("i2c-gpio", "ft260");

  static KernelErrors ofBus(int bus) {
    try {
      Path adapter = Path.of("/sys/class/i2c-dev/i2c-" + bus, "device").toRealPath();
      return new KernelErrors(
          String.valueOf(adapter.resolveSibling("driver").toRealPath().getFileName()));
    } catch (IOException notTold) {
      return new KernelErrors("");
    }
  }

  /** Whether it means that the address or a byte was not acknowledged. */
  boolean isRefusal(int errno) {
    return errno == ENXIO
        || errno == EREMOTEIO
        || (errno == EIO && REFUSE_WITH_EIO.contains(driver));
  }

  /** What the bus did, to follow its name. */
  static String event(int errno) {
    return switch (errno) {
      case ETIMEDOUT -> "timed out";
      case EAGAIN -> "lost arbitration";
      case EIO -> "had an I/O error";
      case NOT_SUPPORTED -> "cannot move a single byte";
      default -> "failed with error " + errno;
    };
  }

  static String advice(int errno) {
    return switch (errno) {
      case EIO ->
          "From a Raspberry Pi's controller this means that the clock was held low for too long. It mishandles clock stretching: use the i2c-gpio overlay, or a bit-banged link.";
      case NOT_SUPPORTED ->
          "Its adapter has neither plain I²C nor the SMBus byte commands: use another bus.";
      default -> "Check the pull-ups, and that nothing holds SDA or SCL low.";
    };
  }
}
