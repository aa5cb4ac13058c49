package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.reports.store.RunFolder;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.shim.MockAdapter;

/** An adapter that lacks a speed and takes it all the same, under unmodified jSerialComm. */
class MissingSpeedTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"true, lcd2041, baud/divisor-147, 13514", "false, glk12232, baud/76800, 76800"})
  void speedThatTheAdapterLacksIsNeverStored(boolean cp2102, String model, String id, String baud)
      throws Exception {
    OutsidePrograms.linux();
    try (PtyModule module = PtyModule.serve(Emulator.of(Profiles.load(model)))) {
      ProcessBuilder run =
          Cli.process(
              "run",
              "--model",
              model,
              "--port",
              module.path(),
              "--case",
              id,
              "--out",
              folder.resolve("out"));
      run.environment().put("ORRERY_HOME", folder.resolve("home").toString());
      run.redirectErrorStream(true).redirectOutput(folder.resolve("log").toFile());

      (cp2102 ? MockAdapter.CP2102 : MockAdapter.UART_16550)
          .between(run, module.path())
          .start()
          .waitFor();

      CaseResult result = RunFolder.read(folder.resolve("out")).cases().get(0);
      assertThat(result)
          .extracting(CaseResult::verdict, CaseResult::hazard)
          .containsExactly(Verdict.SKIPPED, "stranding");
      assertThat(result.reason()).contains(baud, "--allow stranding");
      assertThat(module.<Long>ask(unit -> unit.memory().writes())).isZero();
    }
  }
}
