package orrery.suites.fidelity.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.Verdict;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.cli.Cli;
import orrery.suites.session.Benches;

class ExplorerTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final int SEQUENCES = 1500;
  @TempDir Path folder;

  @Test
  void findsMostOfSeededSampleOfFaults() {
    assertThat(share(25)).isGreaterThanOrEqualTo(0.85);
  }

  @Test
  @Tag("long")
  void findsNineInTenOfTheVolatileCommandFaults() {
    assertThat(share(1)).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void twoSoundUnitsNeverDiffer() {
    for (Profile profile : Profiles.all()) {
      ExploredUnit sound = ExploredUnit.emulated(profile, List.of(), "sound");
      Explorer explorer = new Explorer(profile, sound, sound, 2);
      assertThat(Stream.generate(explorer::next).limit(60)).allMatch(Optional::isEmpty);
      assertThat(explorer.comparedAnything()).isTrue();
    }
  }

  @Test
  void overRealCableItSendsNothingThatLastsAndSavesScriptThatShowsTheFault() throws IOException {
    OutsidePrograms.linux();
    Fault fault = Faults.named(LCD, "too-many:set-cursor");
    try (PtyModule module = PtyModule.serve(Emulator.builder(LCD).faults(List.of(fault)).build())) {
      Cli explore =
          Cli.run(
              "explore",
              "--model",
              "lcd2041",
              "--port",
              module.path(),
              "--time",
              "1s",
              "--out",
              folder);
      assertThat(explore.status()).as(explore.toString()).isIn(0, 1);
      assertThat(explore.out()).contains("sequences, with seed 1");
      assertThat(module.ask(Emulator::memory).writes()).isZero();
    }
    Cli explore =
        Cli.run(
            "explore",
            "--model",
            "lcd2041",
            "--fault",
            "ignored:gpo-on",
            "--most",
            "1",
            "--time",
            "1min",
            "--out",
            folder);
    assertThat(explore.status()).isOne();
    assertThat(Files.readString(folder.resolve("gpo-on.hil")))
        .containsPattern("send gpo-on (\\d)\n  expect gpo \\1 on\n");
  }

  /** The share of every nth fault that is found and shrunk to a short script that shows it. */
  private static double share(int nth) {
    int all = 0;
    int seen = 0;
    List<String> missed = new ArrayList<>();
    for (Profile profile : Profiles.all()) {
      for (Fault fault : Faults.all(profile)) {
        if (fault.command().filter(c -> c.hazard() == Hazard.VOLATILE).isPresent()
            && seen++ % nth == 0) {
          all++;
          if (!isFound(profile, fault)) {
            missed.add(profile + " " + fault);
          }
        }
      }
    }
    System.out.println(
        "explore found " + (all - missed.size()) + " of " + all + "; missed " + missed);
    return 1 - (double) missed.size() / all;
  }

  private static boolean isFound(Profile profile, Fault fault) {
    ExploredUnit faulty = ExploredUnit.emulated(profile, List.of(fault), "faulty");
    ExploredUnit sound = ExploredUnit.emulated(profile, List.of(), "sound");
    Explorer explorer;
    try {
      explorer = new Explorer(profile, faulty, sound, 1);
    } catch (RigFailure mute) {
      return false;
    }
    Optional<FoundDifference> found =
        Stream.generate(explorer::next).limit(SEQUENCES).flatMap(Optional::stream).findFirst();
    if (found.isEmpty() || length(found.get()) > 6) {
      return false;
    }
    String script = found.get().script(profile.id(), "faulty", "sound");
    Case each = Benches.cases(profile, script).get(0);
    assertThat(sound.session().run(each).verdict())
        .as(fault + "\n" + script)
        .isEqualTo(Verdict.PASS);
    assertThat(faulty.session().run(each).verdict())
        .as(fault + "\n" + script)
        .isIn(Verdict.FAIL, Verdict.ERROR);
    return true;
  }

  /** How many steps its script has. The rows of a picture are not steps. */
  private static long length(FoundDifference found) {
    return found.steps().size()
        + found.expectations().stream().filter(line -> !line.strip().startsWith("|")).count();
  }
}
