package orrery.rigs.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
