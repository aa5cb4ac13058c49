package orrery.suites.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.rigs.pty.PtyModule;
import orrery.suites.cli.Cli;

/** A whole run whose frames pass through the real ffmpeg. */
@Tag("long")
class CameraStreamRunTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"copy", "mjpeg, '-q:v', '3'"})
  void passesWhatIsShownAndFailsWhatWasShownJustBefore(String codec) throws Exception {
    OutsidePrograms.linux();
    Path ffmpeg = OutsidePrograms.program("ffmpeg");
    Path pipe = folder.resolve("frames");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Path script =
        Files.writeString(
            folder.resolve("stream.hil"),
            """
            case right
              send "Hello, world"
              expect row 1 "Hello, world"
              send block-on
              expect cursor block 13 1
            case stale
              send "Old"
              expect row 1 "Old"
              send "er"
              expect row 1 "Old"
            """);
    Profile model = BenchmarkFolder.MODEL;
    try (PtyModule module = PtyModule.serve(Emulator.of(model));
        var unused = new SimulatedCameraStream(module, model.glass(), pipe)) {
      Path rig =
          Files.writeString(
              folder.resolve("bench.yaml"),
              """
              link: {serial: %s}
              unit: {model: lcd2041}
              senses:
                screen:
                  camera:
                    stream: [%s, -nostdin, -loglevel, error, -f, mjpeg, -i, frames,
                             "-c:v", %s, -flush_packets, "1", -f, mjpeg, "-"]
                    timeout: 30s
                    overlay: overlay.png
              """
                  .formatted(module.path(), ffmpeg, codec));
      Cli run = Cli.run("run", "--rig", rig, "--script", script, "--out", folder.resolve("run"));
      assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    }
    assertThat(new ObjectMapper().readTree(folder.resolve("run/run.json").toFile()).get("cases"))
        .extracting(each -> each.get("verdict").asText())
        .containsExactly("pass", "fail");
  }
}
