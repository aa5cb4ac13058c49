package orrery.rigs.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.input.BadInput;
import orrery.rigs.rig.SpeedSupport;
import orrery.rigs.serial.SerialPorts.Port;

class SerialPortsTest {
  private static final List<Port> PORTS =
      List.of(
          new Port("/dev/ttyS0", "UART", Optional.empty()),
          new Port("/dev/ttyUSB0", "FT232R", Optional.of("A50285BI")),
          new Port("/dev/ttyUSB1", "FT2232", Optional.of("TWIN")),
          new Port("/dev/ttyUSB2", "FT2232", Optional.of("TWIN")));

  @Test
  void aSerialNumberMustNameExactlyOnePort() {
    assertThat(SerialPorts.withAdapter("a50285bi", PORTS)).isEqualTo("/dev/ttyUSB0");
    assertThatThrownBy(() -> SerialPorts.withAdapter("A5", PORTS))
        .hasMessageContainingAll("No USB adapter", "serial A50285BI");
    assertThatThrownBy(() -> SerialPorts.withAdapter("TWIN", PORTS))
        .hasMessageContainingAll("Several", "ttyUSB1", "ttyUSB2");
  }

  @Test
  void anAdapterThatMacOsListsTwiceIsOnePort() {
    List<Port> listed =
        List.of(
            new Port("/dev/tty.usbserial-A5", "FT232R (Dial-In)", Optional.of("A5")),
            new Port("/dev/cu.usbserial-A5", "FT232R", Optional.of("A5")));

    assertThat(SerialPorts.withAdapter("A5", SerialPorts.onceEach(listed)))
        .isEqualTo("/dev/cu.usbserial-A5");
    assertThat(SerialPorts.onceEach(PORTS)).isEqualTo(PORTS);
  }

  // The driver, the speed asked for and that reported, the kind of UART and its base rate.
  @ParameterizedTest
  @CsvSource({
    "cp210x, 13514, 14400, 0, 0, LACKING",
    "cp210x, 76800, 76800, 0, 0, SHOWN",
    "cp210x, 14700, 14400, 0, 0, UNPROVEN",
    "ftdi_sio, 13514, 13513, 0, 24000000, SHOWN",
    "serial, 76800, 76800, 4, 115200, LACKING",
    "serial, 28800, 28800, 4, 115200, SHOWN",
    "serial, 977, 977, 4, 115200, SHOWN",
    "serial, 230400, 9600, 4, 115200, LACKING",
    "uart-pl011, 76800, 76800, 32, 187500, UNPROVEN",
    "uart-pl011, 115200, 115200, 32, 187500, SHOWN",
    "ch341-uart, 76800, 76800, 0, 0, UNPROVEN",
    "ch341-uart, 57600, 57600, 0, 0, SHOWN",
    "cdc_acm, 13514, 13514, 0, 13514, UNPROVEN",
    "cdc_acm, 115200, 57600, 0, 0, LACKING"
  })
  void aDriverIsBelievedOnlyAsFarAsItCanKnow(
      String driver, int asked, int reported, int type, int base, SpeedSupport.Kind kind) {
    assertThat(new DriverReport(driver, reported, type, base).support(asked).kind())
        .isEqualTo(kind);
  }

  @ParameterizedTest
  @CsvSource({
    "' RFC2217://Bench.Local:2217/', rfc2217://bench.local:2217",
    "socket://[::1]:4001, socket://[::1]:4001",
    "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2, /dev/serial/by-path/pci-0000:00:14.0-usb-0:2",
    "COM3:, COM3:"
  })
  void aPortIsADeviceOrAnAddress(String given, String checked) {
    assertThat(PortNames.check(given)).isEqualTo(checked);
  }

  @ParameterizedTest
  @CsvSource({
    "rfc2217://bench, needs a host and a TCP port",
    "socket://:4001, needs a host and a TCP port",
    "socket://::1:4001, needs a host and a TCP port",
    "socket://bench:0, from 1 to 65535",
    "socket://bench:99999999999, from 1 to 65535",
    "rfc2217://bench:1?ign_set_control, takes none",
    "tcp://bench:1, not a kind of port",
    "bench:2217, does not name its protocol",
    "' ', has no name"
  })
  void aFaultyAddressIsBadInput(String given, String advice) {
    assertThatThrownBy(() -> PortNames.check(given))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"COM3", "com3", "COM3:", "\\\\.\\COM3"})
  void aWindowsPortHasOneName(String given) {
    assertThat(SerialDevice.onWindows(given)).isEqualTo(new SerialDevice(given, "COM3", "COM3"));
  }

  @ParameterizedTest
  @CsvSource({
    "13, false, dialout",
    "16, false, in use",
    "5, false, system error 5",
    "5, true, in use",
    "2, true, There is no port"
  })
  void aSystemsErrorCodeBecomesAdvice(int code, boolean windows, String advice) {
    assertThat(new SerialDevice("port", "port", "port").refusal(code, 19200, windows))
        .hasMessageContaining(advice);
  }
}
