package orrery.rigs.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.rigs.host.PortLock;
import orrery.rigs.host.RealClock;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.Wiring;

/** A bare serial cable: replies are its one sense, and the host's speed its one control. */
public final class SerialRig {
  private SerialRig() {}

  /** Claims and opens a port, 8N1 with no flow control, or throws a RigFault that says why not. */
  public static Rig open(String name, int baud) {
    SerialPorts.load();
    SerialDevice device = SerialDevice.named(name);
    PortLock claim = PortLock.take(device.real());
    try {
      SerialPort port = openPort(device, baud);
      Wiring wiring =
          new Wiring(
              "serial",
              device.place(port),
              device.identity(port),
              device.adapter(port),
              true,
              true,
              Optional.empty(),
              OptionalInt.empty(),
              false,
              List.of("--port", name));
      RealClock clock = new RealClock();
      PortLink link = new PortLink(name, port, clock);
      Runnable release =
          () -> {
            try (claim) {
              link.close();
            }
          };
      return new Rig(wiring, clock, link, Senses.NONE, Controls.NONE, release);
    } catch (RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  // The library keeps one error code for all failed opens, and frees closed ports as it looks.
  private static synchronized SerialPort openPort(SerialDevice device, int baud) {
    SerialPort port;
    try {
      port = SerialPort.getCommPort(device.real());
    } catch (SerialPortInvalidPortException e) {
      throw SerialDevice.missing(device.given());
    }
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, PortReader.WAKE_MILLIS, 0);
    // The argument is a sleep, 200 ms by default, before this and every change of speed.
    if (!port.openPort(0)) {
      throw device.refusal(port.getLastErrorCode(), baud, SerialDevice.WINDOWS);
    }
    // The one flush: it drops replies to an earlier program, and later would drop unsent bytes.
    port.flushIOBuffers();
    return port;
  }
}
