package orrery.rigs.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profiles;

/** Captures that nobody here made, as they are and as sigrok's VCD, against sigrok-cli. */
class RealCapturesTest {
  @TempDir Path folder;

  private static Path capture(String name) {
    String data = System.getenv("ORRERY_TEST_DATA");
    Assumptions.assumeTrue(data != null, "ORRERY_TEST_DATA does not name the folder of real data");
    return Path.of(data, "captures", name + ".sr");
  }

  private Path asVcd(Path capture) throws IOException {
    // libsigrok 0.5 writes the wrong bits to VCD if a lower channel is off, as in this one file.
    String vcd =
        capture.toString().contains("sht21")
            ? SigrokCli.run("-i", capture, "-C", "0,1,2,3,4,TRIG,SCL,SDA", "-O", "vcd")
            : SigrokCli.run("-i", capture, "-O", "vcd");
    return Files.writeString(folder.resolve("capture.vcd"), vcd);
  }

  @ParameterizedTest
  @CsvSource({
    "ad5258_write_eeprom_63_readback_nack, 4e6",
    "i2c-sht21-100khz-read-serial-hold, 8e6",
    "mcp23017_counter_init_ab_write_read, 1e6",
    "pca9571_sequence, 2e6",
    "rocktech_bm102_powerup, 8e6",
    "rtc_ds1307_200khz, 2e5"
  })
  void decodesBusesAsSigrokDoes(String name, double rate) throws IOException {
    List<String> expected = SigrokCli.bus(capture(name), rate);

    assertThat(Decoded.bus(capture(name)).rows()).isNotEmpty().isEqualTo(expected);
    assertThat(Decoded.bus(asVcd(capture(name))).rows()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "ampel64_4800_8n1_frame_errors, TX, 4800, 2e6",
    "glitch_0x45, RX, 115200, 2e6",
    "hello_world_8n1_115200, TX, 115200, 1e6",
    "hello_world_8n1_19200, TX, 19200, 1e6",
    "hello_world_8n1_1200, TX, 1200, 625e3",
    "panasonic_pan1321_init, TX, 115200, 5e5",
    "panasonic_pan1321_init, RX, 115200, 5e5"
  })
  void decodesSerialLinesAsSigrokDoes(String name, String channel, int baud, double rate)
      throws IOException {
    List<String> expected = SigrokCli.serial(capture(name), channel, baud, rate);

    assertThat(Decoded.serial(capture(name), baud, channel).rows())
        .isNotEmpty()
        .isEqualTo(expected);
    assertThat(Decoded.serial(asVcd(capture(name)), baud, channel).rows()).isEqualTo(expected);
    assertThat(Decoded.baud(capture(name), channel)).hasValue(baud);
  }

  @Test
  void takesNoNoisyLineForOneThatWasCut() {
    Path file = capture("ampel64_4800_8n1_frame_errors");
    List<CaptureEvent> events = new ArrayList<>();

    SerialDecoder.decodeWholeBytes(
        CaptureFile.open(file).lines(List.of("TX")),
        List.of(CaptureEvent.Kind.TX),
        Profiles.load("lcd2041").commands(),
        () -> 4800,
        events::add);

    assertThat(events).isEqualTo(Decoded.serial(file, 4800, "TX").events());
  }

  @Test
  void refusesOneWithNoSampleRate() {
    Path file = capture("rtc_ds1307_200khz_no_samplerate");

    assertThatThrownBy(() -> CaptureFile.open(file))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("no sample rate", "SCL, SDA");
  }
}
