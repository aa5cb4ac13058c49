package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Measurement;
import orrery.reports.store.RunFolder;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.shim.MockAdapter;
import orrery.suites.cli.Cli;

/** The timed suites on real time, through jSerialComm behind a mock of an FTDI adapter. */
@Tag("long")
class MockFtdiTest {
  private static final int RUNS = 20;
  private static final Profile GLK = Profiles.load("glk12232");

  @TempDir Path folder;

  @Test
  void aSoundUnitPassesTwentyRunsAndTheIntervalsHoldTheTruth() throws Exception {
    OutsidePrograms.linux();
    Map<String, Double> truths = Map.of("buffer.capacity", 96.0, "reply.latency", 0.5);
    List<String> missed = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      int timer = List.of(16, 1, 16, 4, 9).get(run % 5);
      Results results = behind(timer, Emulator.of(GLK), "overrun/*", "replies/latency");

      assertThat(results.troubles()).as("run %s, behind %s ms", run, timer).isEmpty();
      truths.forEach(
          (name, truth) -> {
            Measurement found = results.figure(name);
            String words =
                "%s behind %s ms: %s in %s".formatted(name, timer, found.value(), found.interval());
            System.out.println(words);
            if (found.interval().low() > truth || found.interval().high() < truth) {
              missed.add(words);
            }
          });
    }
    assertThat(missed).hasSizeLessThanOrEqualTo(RUNS * truths.size() / 20);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void aSmallBufferFails(int timer) throws Exception {
    OutsidePrograms.linux();
    Emulator unit =
        Emulator.builder(GLK).faults(List.of(Faults.named(GLK, "small-buffer:70"))).build();

    assertThat(behind(timer, unit, "overrun/capacity").troubles())
        .anyMatch(trouble -> trouble.endsWith("room for fewer"));
  }

  private Results behind(int timer, Emulator unit, String... cases) throws Exception {
    Path out = Files.createTempDirectory(folder, "run");
    try (PtyModule module = PtyModule.serve(unit)) {
      ProcessBuilder command =
          Cli.process("run", "--model", GLK.id(), "--port", module.path(), "--out", out);
      Arrays.stream(cases).forEach(id -> command.command().addAll(List.of("--case", id)));
      command.environment().put("ORRERY_HOME", folder.toString());
      Process process =
          MockAdapter.ftdi(timer).between(command, module.path()).redirectErrorStream(true).start();
      String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(said).isIn(0, 1);
    }
    return new Results(RunFolder.read(out).cases());
  }
}
