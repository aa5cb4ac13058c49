package orrery.rigs.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.input.BadInput;
import orrery.rigs.file.RigFile;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.host.RealClock;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.RigFailure;

class CommandAnalyserTest {
  @TempDir Path folder;

  private CommandAnalyser analyser(List<String> channels, Duration timeout, String... words) {
    OutsideCommand command = new OutsideCommand(List.of(words), folder, timeout);
    return new CommandAnalyser(command, channels, Duration.ofMillis(50), new RealClock());
  }

  private CommandAnalyser shell(String script) {
    String sh = OutsidePrograms.program("sh").toString();
    return analyser(List.of("SCL", "SDA"), Duration.ofSeconds(60), sh, "-c", script);
  }

  @Test
  void startsAndStopsTheRealSigrokCli() {
    String sigrok = OutsidePrograms.program("sigrok-cli").toString();
    try (CommandAnalyser analyser =
        analyser(
            List.of("D0"),
            Duration.ofSeconds(60),
            sigrok,
            "-d",
            "demo:analog_channels=0",
            "-c",
            "samplerate=100k",
            "--continuous",
            "-o",
            "{file}")) {
      Analyser.Trace trace = analyser.record(() -> new RealClock().sleep(Duration.ofMillis(500)));

      assertThat(trace.sampleNanos()).isEqualTo(10_000);
    }
  }

  @Test
  void readsWhatTheCommandPrintsOnceTheStepsAreOver() {
    try (CommandAnalyser analyser = shell("read stop; cat bus.vcd")) {
      Analyser.Trace trace =
          analyser.record(
              () -> {
                try {
                  Signals.bus()
                      .start()
                      .word(0x52, false)
                      .stop()
                      .pause(400)
                      .transaction(0x50, "FE 37", 630)
                      .vcd(folder.resolve("bus.vcd"));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });

      assertThat(trace.bus())
          .containsExactly(
              new Analyser.BusByte(0x52, -1, true, -1),
              new Analyser.BusByte(0x50, 0xFE, true, 400_000),
              new Analyser.BusByte(0x50, 0x37, false, 630_000));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "echo No devices found >&2; exit 1, status 1: No devices found",
    "read stop; echo hello, not a capture"
  })
  void blamesTheRigWhenNoCaptureComes(String script, String cause) {
    try (CommandAnalyser analyser = shell(script)) {
      assertThatThrownBy(() -> analyser.record(() -> {}))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining(cause);
    }
  }

  @Test
  void givesUpOnCommandsThatDoNotStop() {
    String sleep = OutsidePrograms.program("sleep").toString();
    try (CommandAnalyser analyser = analyser(List.of("TX"), Duration.ofMillis(50), sleep, "600")) {
      assertThatThrownBy(() -> analyser.record(() -> {}))
          .hasMessageContaining("did not end within 50 ms");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{i2c: 1} | sigrok-cli | write the analyser as {command: [...], scl: D0, sda: D1}",
        "{i2c: 1} | {command: [a], scl: D0} | sda",
        "{i2c: 1} | {command: [a], scl: D0, sda: d0} | the same channel",
        "{serial: /dev/ttyUSB0} | {command: [a], tx: D0, scl: D1} | \"scl\" is not a line of a serial link",
        "{serial: /dev/ttyUSB0} | {tx: D0} | command"
      })
  void namesWhatIsWrongInRigFiles(String link, String analyser, String cause) throws IOException {
    Path file =
        Files.writeString(folder.resolve("rig.yaml"), "link: " + link + "\nanalyser: " + analyser);

    assertThatThrownBy(() -> RigFile.read(file))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("rig.yaml:2", cause);
  }
}
