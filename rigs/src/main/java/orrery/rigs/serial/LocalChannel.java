package orrery.rigs.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SpeedSupport;

/** A port of this computer, through jSerialComm. */
final class LocalChannel implements SerialChannel {
  private static final int WAKE_MILLIS = 100;
  private static final long CATCH_UP_NANOS = 50_000_000;

  // Bytes reach a USB adapter up to a frame late, and a driver that finds it busy sleeps for
  // several.
  private static final Duration USB_FRAME = Duration.ofMillis(1);

  private final SerialDevice device;
  private final SerialPort port;
  private final Clock clock;
  private final String driver;
  private final Optional<LinuxTty> tty;
  private final boolean usb;
  private final boolean seesTransmitter;
  private final LinkDelays delays;
  private final PortReader inbox;

  /** Opens the port, 8N1 with no flow control, or throws a {@link RigFailure} that says why not. */
  LocalChannel(SerialDevice device, int baud, Clock clock) {
    this.device = device;
    this.clock = clock;
    port = open(device, baud);
    driver = device.driver();
    tty = LinuxTty.open(device.real());
    usb = device.isUsb();
    // The CP210x's driver asks the chip when it drains, though it has no call to say so.
    seesTransmitter =
        tty.filter(each -> driver.equals("cp210x") || each.seesTransmitter()).isPresent();
    boolean uart = !usb && tty.filter(LinuxTty::namesUart).isPresent();
    // Read only now: opening the port lowers an FTDI's timer where the system allows it.
    delays =
        new LinkDelays(
            device.latencyTimer().or(() -> Optional.of(Duration.ZERO).filter(none -> uart)),
            Optional.empty());
    inbox = new PortReader(device.given(), buffer -> port.readBytes(buffer, buffer.length));
  }

  // The library keeps one error code for all failed opens, and frees closed ports as it looks.
  private static synchronized SerialPort open(SerialDevice device, int baud) {
    SerialPort port;
    try {
      port = SerialPort.getCommPort(device.real());
    } catch (SerialPortInvalidPortException e) {
      throw SerialDevice.missing(device.given());
    }
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, WAKE_MILLIS, 0);
    // The argument is a sleep, 200 ms by default, before this and every change of speed.
    if (!port.openPort(0)) {
      throw device.refusal(port.getLastErrorCode(), baud, SerialDevice.WINDOWS);
    }
    // The one flush: it drops replies to an earlier program, and later would drop unsent bytes.
    port.flushIOBuffers();
    return port;
  }

  /** The name that the adapter has in any socket, if it has a serial number. */
  Optional<String> lastingName() {
    return serialNumber().flatMap(number -> device.byId());
  }

  private Optional<String> serialNumber() {
    return SerialPorts.Port.of(port).serialNumber();
  }

  @Override
  public String describe() {
    Optional<String> timer =
        delays
            .latencyTimer()
            .map(
                period ->
                    period.isZero()
                        ? ", no latency timer"
                        : ", latency timer " + period.toMillis() + " ms");
    if (isPseudoTerminal()) {
      return "pseudo-terminal" + timer.orElse("");
    }
    return port.getPortDescription()
        + serialNumber().map(number -> ", serial " + number).orElse("")
        + (driver.isEmpty() ? "" : ", driver " + driver)
        + timer.orElse(", latency timer unknown");
  }

  private boolean isPseudoTerminal() {
    return driver.equals(DriverReport.PSEUDO_TERMINAL);
  }

  @Override
  public PortReader inbox() {
    return inbox;
  }

  @Override
  public boolean write(byte[] chunk) {
    return port.writeBytes(chunk, chunk.length) == chunk.length;
  }

  // A byte that the driver has in time is not missing because a busy host woke the reader late.
  @Override
  public void catchUp(int wanted, boolean waited) {
    int held = inbox.await(0, clock.nanos());
    if (port.bytesAvailable() > 0) {
      inbox.await(held + 1, clock.nanos() + CATCH_UP_NANOS);
    }
  }

  @Override
  public SpeedSupport apply(int baud) {
    return port.setBaudRate(baud)
        ? readBack(baud)
        : SpeedSupport.lacking("the driver refuses " + baud + " baud");
  }

  /** Whether the speed that was last set is in force. jSerialComm never looks. */
  SpeedSupport readBack(int baud) {
    return tty.flatMap(asked -> asked.report(driver))
        .map(report -> report.support(baud))
        .orElseGet(
            () ->
                SpeedSupport.ifClassic(
                    baud, "this system does not say whether the port runs at " + baud + " baud"));
  }

  @Override
  public boolean awaitHeldBytes() {
    if (port.bytesAwaitingWrite() <= 0) {
      return false;
    }
    if (!clock.await(() -> port.bytesAwaitingWrite() <= 0, PortLink.STALL)) {
      throw stalled();
    }
    return true;
  }

  @Override
  public boolean awaitEmpty(long lastWriteNanos) {
    if (seesTransmitter) {
      clock.sleep(usb ? USB_FRAME : Duration.ZERO);
      return tty.orElseThrow().drain();
    }
    // A pseudo-terminal hands a write over whole, so a reply shows that its far end has taken it.
    return isPseudoTerminal() && inbox.lastArrival() > lastWriteNanos;
  }

  @Override
  public LinkDelays delays() {
    return delays;
  }

  @Override
  public List<String> otherUsers() {
    return PortUsers.of(device.real());
  }

  @Override
  public RigFailure gone() {
    return new RigFailure(
        "Lost %s in the middle of the run. Check that the cable and its adapter are plugged in, or that the emulator is still running."
            .formatted(device.given()));
  }

  @Override
  public RigFailure stalled() {
    return new RigFailure(
        "%s has taken no bytes for %s s. Unplug its adapter and plug it in again, or check the program at the other end."
            .formatted(device.given(), PortLink.STALL.toSeconds()));
  }

  @Override
  public void close() throws InterruptedException {
    try {
      inbox.stop(() -> port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0));
    } finally {
      tty.ifPresent(LinuxTty::close);
      port.closePort();
    }
  }
}
