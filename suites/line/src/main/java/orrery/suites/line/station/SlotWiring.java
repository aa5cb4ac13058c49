package orrery.suites.line.station;

import java.nio.file.Path;
import orrery.fixtures.input.UserText;
import orrery.rigs.i2c.BusAddress;
import orrery.rigs.serial.PortNames;

/**
 * Text that changes whenever a slot is connected to something else, so that a reference check
 * proves only what it was made on. A station file and the flags of {@code accept} give the same.
 */
public final class SlotWiring {
  private SlotWiring() {}

  /** By its name and not its device, since a stable link may lead elsewhere with each unit. */
  public static String port(String name) {
    return "port " + PortNames.check(name);
  }

  public static String i2c(String busAndAddress) {
    return "i2c " + BusAddress.parse(busAndAddress);
  }

  /** With its text, which names the port and the senses. */
  public static String rig(Path file) {
    return "rig " + file.toAbsolutePath().normalize() + "\n" + UserText.read(file).text();
  }
}
