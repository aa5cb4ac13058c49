package orrery.rigs.serial;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.rigs.rig.RigFailure;

/**
 * A serial device under its three names.
 *
 * @param given as the user wrote it, for messages
 * @param real with links followed: what is opened and claimed
 * @param lasting what will mean the same cable in a later run, when a link may lead elsewhere
 */
record SerialDevice(String given, String real, String lasting) {
  static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");
  private static final Path BY_ID = Path.of("/dev/serial/by-id");

  static SerialDevice named(String given) {
    return WINDOWS ? onWindows(given) : onPosix(given);
  }

  static SerialDevice onWindows(String given) {
    String name =
        given.substring(given.lastIndexOf('\\') + 1).replace(":", "").toUpperCase(Locale.ROOT);
    return new SerialDevice(given, name, name);
  }

  // jSerialComm would take /nope/tty1 for /dev/tty1, so it is only ever given a checked path.
  private static SerialDevice onPosix(String given) {
    try {
      Path path = Path.of(given).toAbsolutePath();
      Path real = path.toRealPath();
      if (!Files.readAttributes(real, BasicFileAttributes.class).isOther()) {
        throw notSerial(given);
      }
      Path folder = Optional.ofNullable(path.getParent()).orElse(path).toRealPath();
      return new SerialDevice(
          given, real.toString(), folder.resolve(path.getFileName()).toString());
    } catch (AccessDeniedException e) {
      throw forbidden(given);
    } catch (IOException | InvalidPathException e) {
      throw missing(given);
    }
  }

  /** The link that udev makes from a USB adapter's serial number, if there is one. */
  Optional<String> byId() {
    try (Stream<Path> links = Files.list(BY_ID)) {
      for (Path link : links.sorted().toList()) {
        if (Files.exists(link) && link.toRealPath().toString().equals(real)) {
          return Optional.of(link.toString());
        }
      }
      return Optional.empty();
    } catch (IOException noSuchNames) {
      return Optional.empty();
    }
  }

  /** The name of its Linux driver, or empty. */
  String driver() {
    return real.startsWith("/dev/pts/") ? DriverReport.PSEUDO_TERMINAL : linkedName("driver");
  }

  boolean isUsb() {
    return linkedName("subsystem").startsWith("usb");
  }

  Optional<Duration> latencyTimer() {
    try {
      return Optional.of(
          Duration.ofMillis(Long.parseLong(Files.readString(inSysfs("latency_timer")).strip())));
    } catch (IOException | InvalidPathException | NumberFormatException notTold) {
      return Optional.empty();
    }
  }

  private String linkedName(String entry) {
    try {
      return String.valueOf(inSysfs(entry).toRealPath().getFileName());
    } catch (IOException | InvalidPathException notTold) {
      return "";
    }
  }

  private Path inSysfs(String entry) {
    return Path.of("/sys/class/tty", real.substring(real.lastIndexOf('/') + 1), "device", entry);
  }

  /** What the system's error code for a failed open means to a user. */
  RigFailure refusal(int code, int baud, boolean windows) {
    if (windows) {
      return switch (code) {
        case 2, 3 -> missing(given);
        case 5, 32 -> inUse();
        default -> failed(code, baud);
      };
    }
    return switch (code) {
      // jSerialComm also says 2, "no such file", for a port that this process holds.
      case 2 -> Files.exists(Path.of(real)) ? inUse() : missing(given);
      case 11, 16, 35 -> inUse();
      case 1, 13 -> forbidden(given);
      case 25 -> notSerial(given);
      default -> failed(code, baud);
    };
  }

  private RigFailure inUse() {
    return new RigFailure(
        given
            + " is in use by another program. Close any terminal program, LCDd or ModemManager"
            + " that has it open.");
  }

  private RigFailure failed(int code, int baud) {
    return new RigFailure(
        "Cannot open %s at %s baud (system error %s). Check that it is a serial port, that its adapter is plugged in, and that it can run at that speed."
            .formatted(given, baud, code));
  }

  static RigFailure missing(String given) {
    return new RigFailure(
        "There is no port %s. Check the name, and that the adapter is plugged in or the emulator is running. %s"
            .formatted(given, SerialPorts.offer(SerialPorts.list())));
  }

  private static RigFailure forbidden(String given) {
    return new RigFailure(
        "No permission to open "
            + given
            + ". Add your user to the group that owns it (usually dialout), and log in again.");
  }

  private static RigFailure notSerial(String given) {
    return new RigFailure(
        given + " is not a serial port. " + SerialPorts.offer(SerialPorts.list()));
  }
}
