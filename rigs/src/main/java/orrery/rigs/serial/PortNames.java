package orrery.rigs.serial;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import orrery.fixtures.input.BadInput;

/** What can be told from the name of a serial port, without opening it or asking the network. */
public final class PortNames {
  private PortNames() {}

  /** Gives the name back if it can be a device or a remote port; else throws {@link BadInput}. */
  public static String check(String name) {
    if (name.isBlank()) {
      throw new BadInput(
          "The port has no name. Give a device such as /dev/ttyUSB0 or COM3, or rfc2217://HOST:PORT.");
    }
    return RemoteAddress.parse(name).map(RemoteAddress::toString).orElse(name);
  }

  /** The same text for every name of one port, as far as its links can be followed now. */
  public static String device(String name) {
    return RemoteAddress.parse(name).map(RemoteAddress::server).orElseGet(() -> local(name));
  }

  private static String local(String name) {
    if (SerialDevice.WINDOWS) {
      return SerialDevice.onWindows(name).real();
    }
    try {
      return Path.of(name).toRealPath().toString();
    } catch (IOException | InvalidPathException notPluggedIn) {
      return name;
    }
  }
}
