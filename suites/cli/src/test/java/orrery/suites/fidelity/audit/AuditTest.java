package orrery.suites.fidelity.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.cli.Cli;
import orrery.suites.run.CaseCatalog;

class AuditTest {
  @TempDir Path folder;

  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void seededSampleOfFaultsLeavesNoGap(Profile profile) {
    List<Fault> faults = new ArrayList<>(Faults.all(profile));
    Collections.shuffle(faults, new Random(3));
    Audit audit = new Audit(profile, CaseCatalog.of(profile), 1);
    assertThat(faults.stream().limit(25).map(audit::of).filter(AuditedFault::isGap)).isEmpty();
  }

  @Test
  @Tag("long")
  void noFaultIsMissedAndNearlyAllAreDiagnosed() {
    Cli audit = Cli.run("audit", "--diagnose", "all");
    assertThat(audit.out()).endsWith("No gaps.\n");
    assertThat(audit.status()).isZero();
    List<Double> shares =
        Pattern.compile("(?m)^  (\\d+) of (\\d+) \\(")
            .matcher(audit.out())
            .results()
            .map(found -> Double.parseDouble(found.group(1)) / Double.parseDouble(found.group(2)))
            .toList();
    assertThat(shares.get(0)).isGreaterThanOrEqualTo(0.95);
    assertThat(shares.get(1)).isGreaterThanOrEqualTo(0.80);
    assertThat(shares.get(2)).isGreaterThanOrEqualTo(0.85);
  }

  @Test
  void weakScriptHasGapsWithAllSensesAndOnTheCable() throws IOException {
    Path script =
        Files.writeString(folder.resolve("weak.hil"), "case c\nsend gpo-on 1\nexpect gpo 1 on\n");
    Cli audit =
        Cli.run(
            "audit",
            "--model",
            "lcd2041",
            "--script",
            script,
            "--fault",
            "ignored:gpo-*",
            "--fault",
            "too-many:gpo-on");
    assertThat(audit.status()).isOne();
    assertThat(audit.out())
        .contains(
            "ignored:gpo-on (gpo-on is consumed and does nothing)\n  all senses     fails weak/c")
        .contains(
            "lcd2041 ignored:gpo-off is missed\n", "too-many:gpo-on is missed with replies alone");
  }

  @Test
  void auditSaysWhatFailsTheUnitAndHowWellItIsDiagnosed() {
    Cli audit =
        Cli.run(
            "audit",
            "--model",
            "vfd2041",
            "--fault",
            "swapped:set-cursor*",
            "--fault",
            "too-many:define-char,9",
            "--fault",
            "small-buffer:*");
    assertThat(audit.out())
        .contains(
            "2 of 3 fail the unit; 0 leave no verdict; 1 pass, and show only in a diff",
            "2 of 2 (100%) give exactly one cause",
            "1 of 1 (100%) seeded pairs")
        .doesNotContain("caught");
  }
}
