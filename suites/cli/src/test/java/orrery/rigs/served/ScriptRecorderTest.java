package orrery.rigs.served;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.rigs.served.ServedEmulator.soon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.cli.Cli;
import orrery.suites.script.Scripts;

@Timeout(180)
class ScriptRecorderTest {
  @TempDir Path folder;

  private Path script() {
    return folder.resolve("panel.hil");
  }

  private Cli replay(Object... more) {
    Stream<Object> usual = Stream.of("run", "--script", script(), "--out", folder.resolve("run"));
    return Cli.run(Stream.concat(usual, Stream.of(more)).toArray());
  }

  @Test
  void aRecordingEndsWhileItIsStillWithinTheLimitsOfAScript() {
    Profile profile = Profiles.load("lcd2041");
    RecordingFile recording = new RecordingFile(script(), profile);
    while (!recording.isFull()) {
      List.of("expect row 1 \"\"", "expect dots 0 0", "|.|").forEach(recording::add);
    }
    recording.save();
    assertThat(Scripts.read(UserText.read(script()), profile)).hasSize(1);
  }

  @Test
  void aRecordingOfLcddReplaysAndTellsAnotherModuleApart() throws Exception {
    try (ServedEmulator served = ServedEmulator.start(folder, "lcd2041", "--record", script())) {
      try (Lcdd lcdd = new Lcdd(folder, "MtxOrb", served.link(), "Type=lkd\nSize=20x4")) {
        lcdd.show(2, 3, "Recorded");
        soon().until(() -> served.screen().get(2).startsWith(" Recorded"));
      }
      served.process().destroy();
      served.process().waitFor();
    }
    assertThat(script())
        .content()
        .contains(
            "None of it is taken from the manual",
            "expect row 3 \" Recorded\"",
            "expect reply hex 05");
    Cli same = replay("--model", "lcd2041");
    assertThat(same.status()).as(same.out() + same.err()).isZero();

    Path other =
        Files.writeString(folder.resolve("other.yaml"), "extends: lcd2041\nversion: 0x21\n");
    assertThat(replay("--model", other).status()).isEqualTo(1);
  }

  @Test
  void graphicsUploadsSpeedsAndAwkwardTextReplay() throws IOException {
    Profile profile = Profiles.load("glk12232");
    RecordingFile file = new RecordingFile(script(), profile);
    ScriptRecorder recorder = new ScriptRecorder(profile, file::add);
    Emulator unit = Emulator.builder(profile).listener(recorder::see).build();
    Consumer<Bytes> program =
        bytes -> {
          unit.cable().hostBaud(unit.baud());
          unit.cable().write(bytes);
          unit.settle();
        };
    program.accept(
        Bytes.text("\"{a}\" # \\ ?\n").plus(Bytes.hex("FE 70 79 1F FE 70 FF FF FE 01 FE 58")));
    Bytes.hex("FE 5E 03 01 05 01 00 FF 01 FF 01 01 01 08 01 A5 01").stream()
        .forEach(value -> program.accept(Bytes.of(value)));
    program.accept(Bytes.hex("FE 62 03 0A 0A FE 56 01 FE 46 FE 39 20"));
    program.accept(Bytes.hex("FE 37"));
    recorder.moved(unit.now(), new BenchAction.Key('A', true));
    recorder.moved(unit.now(), new BenchAction.Power(false));
    recorder.moved(unit.now(), new BenchAction.Power(true));
    recorder.finish();
    file.save();

    assertThat(script())
        .content()
        .contains("expect dots", "expect gpo 1 on", "host-baud 9600", "# press A", "power-cycle");
    Cli result = replay("--model", "glk12232");
    assertThat(result.status())
        .as(result.out() + result.err() + Files.readString(script()))
        .isZero();
  }
}
