package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.input.UserText;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.run.CaseCatalog;
import orrery.suites.script.Scripts;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

class TestPatternsTest {
  @TempDir Path home;

  @Test
  void everyPatternThatOrreryWritesIsKnownAsOne() {
    List<Case> cases = new ArrayList<>(CaseCatalog.of(Benches.LCD));
    cases.addAll(Scripts.read(UserText.read(Path.of("../plans/cable.hil")), Benches.LCD));

    assertThat(
            cases.stream()
                .flatMap(
                    each ->
                        TestPatterns.writtenBy(HazardAnalysis.of(each.sends(), Benches.LCD).calls())
                            .stream()))
        .hasSizeGreaterThan(5)
        .allMatch(TestPatterns::isBuiltIn);
  }

  @Test
  void unitWithPatternAndNoJournalGetsNoVerdictUntilItsDataIsGivenUp() {
    EmulatedRig bench = EmulatedRig.of(Benches.LCD);
    Rig rig = Benches.cable(bench.serial());
    ((SerialLink) rig.link())
        .write(Bytes.hex("FE 34 55 33 0F 69 5A 3C 66 1D 47 2B 71 4D 27 63 59 35"));
    bench.emulator().settle();
    SessionPolicy policy = SessionPolicy.standard().withHome(home);
    Journal journal = new Journal(home, rig.wiring());

    assertThatThrownBy(() -> Session.open(rig, Benches.LCD, policy))
        .isInstanceOf(RigFailure.class)
        .hasMessageContainingAll("a test's pattern", "--clear-data");
    assertThatThrownBy(() -> PlainRecovery.request(line -> {}).run(rig, journal))
        .hasMessageContaining("a test's pattern");

    new RecoverRequest(
            Optional.empty(), false, Optional.empty(), false, false, true, false, line -> {})
        .run(rig, journal);
    assertThat(Session.open(rig, Benches.LCD, policy).unit().serialNumber())
        .isEqualTo(Bytes.of(0xFF).repeat(16).toString());
  }
}
