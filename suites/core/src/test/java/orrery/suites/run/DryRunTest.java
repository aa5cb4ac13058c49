package orrery.suites.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.suites.session.SessionPolicy;

class DryRunTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "save-lock 0x10 | ''                                          | permanent",
        "save-lock 0x10 | unit: {lock: 0}                             | restorable",
        "save-lock 0x10 | unit: {factory-state: true}                 | restorable",
        "set-baud 0x77  | controls: {power: person}                   | stranding",
        "set-baud 0x77  | controls: {power: person, override: person} | restorable"
      })
  void caseIsRatedForTheRigThatTheFileDescribes(String command, String keys, String hazard)
      throws IOException {
    Path rig = Files.writeString(folder.resolve("rig.yaml"), "link: {serial: COM3}\n" + keys);
    Path script =
        Files.writeString(folder.resolve("my.hil"), "case a\nsend " + command + "\nexpect silence");
    StringWriter out = new StringWriter();

    DryRun.print(
        new RunRequest(
            new RigChoice(
                Optional.of("lcd2041"),
                Optional.empty(),
                Optional.empty(),
                Optional.of(rig),
                Optional.empty()),
            new CaseSelection(List.of(), List.of(script), List.of()),
            SessionPolicy.standard(),
            List.of(),
            Optional.empty(),
            Optional.empty()),
        new PrintWriter(out));

    assertThat(out.toString()).contains("my/a on lcd2041  [" + hazard + "]");
    assertThat(out.toString().contains("skipped")).isEqualTo(!hazard.equals("restorable"));
  }
}
