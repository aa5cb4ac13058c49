package orrery.rigs.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.rigs.rig.RigFailure;

/** This computer's serial ports. */
public final class SerialPorts {
  /**
   * One port.
   *
   * @param name what {@code --port} takes
   * @param serialNumber that of its USB adapter, if it has one
   */
  public record Port(String name, String description, Optional<String> serialNumber) {
    static Port of(SerialPort port) {
      return new Port(
          SerialDevice.WINDOWS ? port.getSystemPortName() : port.getSystemPortPath(),
          port.getPortDescription(),
          Optional.ofNullable(port.getSerialNumber())
              .filter(number -> !number.isBlank() && !number.equals("Unknown")));
    }

    @Override
    public String toString() {
      return name + " (" + description + serialNumber.map(n -> ", serial " + n).orElse("") + ")";
    }
  }

  private SerialPorts() {}

  /** Every port that the system knows, without opening any. Pseudo-terminals are not among them. */
  public static List<Port> list() {
    load();
    return onceEach(Arrays.stream(SerialPort.getCommPorts()).map(Port::of).toList());
  }

  /** macOS lists a port as cu.X and as tty.X, and the second waits for a carrier when opened. */
  static List<Port> onceEach(List<Port> listed) {
    Set<String> twins =
        listed.stream()
            .map(Port::name)
            .filter(name -> name.startsWith("/dev/cu."))
            .map(name -> "/dev/tty." + name.substring("/dev/cu.".length()))
            .collect(Collectors.toSet());
    return listed.stream()
        .filter(port -> !twins.contains(port.name()))
        .sorted(Comparator.comparing(Port::name))
        .toList();
  }

  /** The name of the one port whose USB adapter has this serial number; else a RigFailure. */
  public static String withAdapter(String serialNumber) {
    return withAdapter(serialNumber, list());
  }

  static String withAdapter(String serialNumber, List<Port> ports) {
    List<Port> found =
        ports.stream()
            .filter(port -> port.serialNumber().filter(serialNumber::equalsIgnoreCase).isPresent())
            .toList();
    if (found.isEmpty()) {
      throw new RigFailure(
          "No USB adapter has the serial number %s. Check that it is plugged in. %s"
              .formatted(serialNumber, offer(ports)));
    }
    if (found.size() > 1) {
      throw new RigFailure(
          "Several ports share the serial number %s: %s. Name one by its path."
              .formatted(serialNumber, names(found)));
    }
    return found.get(0).name();
  }

  static String offer(List<Port> ports) {
    return ports.isEmpty()
        ? "This computer shows no serial port."
        : "This computer has: " + names(ports) + ".";
  }

  private static String names(List<Port> ports) {
    return ports.stream().map(Port::toString).collect(Collectors.joining(", "));
  }

  static void load() {
    try {
      SerialPort.getVersion();
    } catch (LinkageError e) {
      throw new RigFailure(
          "The serial library did not load. It unpacks itself into the temporary folder or"
              + " ~/.jSerialComm: check that one of them is writable and not mounted noexec.",
          e);
    }
  }
}
