package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;
import orrery.reports.store.RunFolder;
import orrery.rigs.pty.PtyModule;
import orrery.suites.session.Settled;

/** The main job as a user meets it, through jSerialComm on a pseudo-terminal. */
class RunCommandTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  @TempDir Path folder;

  @BeforeEach
  void needsPseudoTerminals() {
    OutsidePrograms.linux();
  }

  @Test
  void soundUnitPassesWithItsScreenChecksUnobserved() throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(LCD))) {
      Cli run =
          Cli.run(
              "run",
              "--port",
              module.path(),
              "--case",
              "replies/module-type",
              "--case",
              "text/wrap-on-cont*",
              "--out",
              folder);
      assertThat(run.status()).as(run.toString()).isZero();
      assertThat(run.out()).startsWith("PASS").containsOnlyOnce("answers as lcd2041 at 19200 baud");
      assertThat(run.err()).isEmpty();
    }
    JsonNode record = new ObjectMapper().readTree(folder.resolve("run.json").toFile());
    assertThat(record.get("cases"))
        .extracting(each -> each.get("verdict").asText())
        .containsExactly("pass", "unobserved");
    assertThat(record.get("reference"))
        .extracting(each -> each.get("verdict").asText())
        .containsOnly("pass");
    assertThat(List.of("index.html", "junit.xml", "allure-results", "allure-report/index.html"))
        .allMatch(name -> Files.exists(folder.resolve(name)));
  }

  @Test
  void wrongAnswerIsStatusOneBesideTheEmulatorsAnswer() {
    try (PtyModule module = PtyModule.serve(Emulator.of(LCD.with("type: 0xF8")))) {
      Cli run =
          Cli.run(
              "run",
              "--model",
              "lcd2041",
              "--port",
              module.path(),
              "--case",
              "replies/module-type",
              "--out",
              folder);
      assertThat(run.status()).isOne();
      assertThat(run.out())
          .contains(
              "FAIL replies/module-type  (LCD2041 Technical Manual 2.1, §10.3)",
              "emulator  05",
              "module    F8",
              "two speeds differ")
          .contains(
              "orrery run --port " + module.path() + " --model lcd2041 --case replies/module-type");
    }
  }

  @Test
  void missingPortAndMuteModuleGiveNoVerdict() {
    Cli missing =
        Cli.run(
            "run",
            "--model",
            "lcd2041",
            "--port",
            folder.resolve("tty1"),
            "--out",
            folder.resolve("a"));
    assertThat(missing.status()).isEqualTo(3);
    assertThat(missing.err()).contains("tty1").doesNotContain("Exception");
    assertThat(missing.out().lines())
        .containsExactly(
            "NO VERDICT  No case was run.", "Report: " + folder.resolve("a/index.html"));
    try (PtyModule module =
        PtyModule.serve(Emulator.builder(LCD).faults(List.of(Faults.named(LCD, "mute"))).build())) {
      Cli mute =
          Cli.run(
              "run", "--model", "lcd2041", "--port", module.path(), "--out", folder.resolve("b"));
      assertThat(mute.status()).isEqualTo(3);
      assertThat(mute.err()).contains("does not answer", "Check its power");
      assertThat(mute.out())
          .startsWith("NO VERDICT")
          .contains("Report: ")
          .doesNotContain("does not answer");
    }
  }

  @Test
  void cablePulledMidRunGivesNoVerdict() throws Exception {
    Path script = script("case a\nsend \"GO\"\nrepeat 5000\nsend read-type\nexpect reply 5\nend");
    PtyModule module = PtyModule.serve(Emulator.of(LCD));
    var run =
        java.util.concurrent.CompletableFuture.supplyAsync(
            () ->
                Cli.run(
                    "run",
                    "--model",
                    "lcd2041",
                    "--port",
                    module.path(),
                    "--script",
                    script,
                    "--out",
                    folder.resolve("out")));
    await(() -> module.ask(Emulator::screen).rows().get(0).startsWith("GO"));
    module.close();
    assertThat(run.get().status()).isEqualTo(3);
    assertThat(RunFolder.read(folder.resolve("out")).cases())
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.ERROR);
  }

  @Test
  void badInputAndDryRunSendNothing() throws IOException {
    List<EmulatorEvent> events = Collections.synchronizedList(new ArrayList<>());
    try (PtyModule module = PtyModule.serve(Emulator.builder(LCD).listener(events::add).build())) {
      Path good = script("case a\nsend save-contrast 9\nexpect silence");
      Cli dry =
          Cli.run(
              "run", "--model", "lcd2041", "--port", module.path(), "--script", good, "--dry-run");
      assertThat(dry.status()).isZero();
      assertThat(dry.out())
          .contains("FE 91 09", "save-contrast 9", "[permanent]", "--allow permanent");
      assertThat(
              Cli.run(
                      "run",
                      "--port",
                      module.path(),
                      "--script",
                      good,
                      "--out",
                      good.resolve("below"))
                  .status())
          .isEqualTo(2);
      assertThat(Cli.run("run", "--port", module.path(), "--suite", "txet").err())
          .contains("Did you mean \"text\"?");
      assertThat(
              Cli.run("run", "--port", module.path(), "--script", script("case a\nsend FE"))
                  .status())
          .isEqualTo(2);
      assertThat(events).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unitIsPutBackAfterCtrlCorKill(boolean killed) throws Exception {
    Path script =
        script(
            """
            case first
              send read-type
              expect reply 5
            case changes
              send write-customer-data 0x5A*16
              wait 300ms
              send set-baud 0x67
              host-baud 9600
              send set-lock 0x48
              wait 5min
              expect silence
            """);
    try (PtyModule module = PtyModule.serve(Emulator.of(LCD))) {
      Map<String, String> before = module.ask(Settled::state);
      Path out = folder.resolve("out");
      Process run =
          Cli.process(
                  "run",
                  "--model",
                  "lcd2041",
                  "--port",
                  module.path(),
                  "--script",
                  script,
                  "--out",
                  out)
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("log").toFile())
              .start();
      try {
        await(() -> module.ask(Emulator::lock) == 0x48);
        if (killed) {
          run.destroyForcibly().waitFor();
          assertThat(Cli.run("recover", "--port", module.path()).status()).isZero();
        } else {
          run.destroy();
          run.waitFor();
        }
      } finally {
        run.destroyForcibly();
      }
      assertThat(module.ask(Settled::state)).isEqualTo(before);
      RunRecord record = RunFolder.read(out);
      assertThat(record.complete()).isFalse();
      assertThat(record.cases().get(0).verdict()).isEqualTo(Verdict.PASS);
    }
  }

  private Path script(String text) throws IOException {
    return Files.writeString(folder.resolve("t.hil"), text);
  }

  private static void await(Callable<Boolean> condition) {
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(condition);
  }
}
