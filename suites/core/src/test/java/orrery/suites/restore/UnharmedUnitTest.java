package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.emulator.Reply;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Senses;
import orrery.rigs.serial.SerialRig;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;
import orrery.suites.session.Settled;
import orrery.suites.unit.UnitIdentity;

/** Ways in which a run with no {@code --allow} could change a unit, each through jSerialComm. */
class UnharmedUnitTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final Profile GLK = Profiles.load("glk12232");
  private static final Bytes OWNERS = Bytes.text("OWNER'S DATA 001");
  private static final String PATTERN =
      "case a\nsend write-customer-data 0x5A*16\nsend read-customer-data\nexpect reply 0x5A*16\nrecord gpo 1";
  private static final String SPEED =
      "case a\nsend set-baud 0x67\nhost-baud 9600\nwait-for-answer 5s\nrecord gpo 1";

  @TempDir Path home;

  @BeforeEach
  void needsPseudoTerminals() {
    OutsidePrograms.linux();
  }

  @Test
  void laterGenerationIsNamedAndGetsNothingStored() {
    try (PtyModule module = PtyModule.serve(laterGlk().build());
        Rig rig = open(module.path());
        Session session = Session.open(rig, GLK, policy())) {
      List<CaseResult> results =
          CaseCatalog.of(GLK).stream()
              .filter(each -> each.id().matches("baud/.*|framing/set-baud|replies/module-type"))
              .map(session::run)
              .toList();

      assertThat(session.unit().mismatch())
          .contains(
              "16 bytes where the manual has 2", "a later generation", "Not sent: ", "set-baud");
      assertThat(results)
          .filteredOn(CaseResult::ran)
          .extracting(CaseResult::id)
          .containsExactly("replies/module-type");
      assertThat(module.<Long>ask(unit -> unit.memory().writes())).isZero();
    }
  }

  @Test
  void recoverUsesTheLaterSpeedCodes() {
    try (PtyModule module = PtyModule.serve(holding(laterGlk(), Bytes.hex("FE 39 8A")));
        Rig rig = open(module.path())) {
      assertThat(module.ask(Emulator::baud)).isEqualTo(14_400);

      PlainRecovery.request(line -> {}).run(rig, new Journal(home, rig.wiring()));

      assertThat(module.ask(Emulator::baud)).isEqualTo(19_200);
    }
  }

  @Test
  void ownersSavedLockIsKept() {
    try (PtyModule module =
            PtyModule.serve(holding(Emulator.builder(LCD), Bytes.hex("FE CB F5 A0 10")));
        Rig rig = open(module.path());
        Session session = Session.open(rig, LCD, policy())) {
      assertThat(run(session, "framing/set-lock").verdict()).isEqualTo(Verdict.PASS);
      CaseResult saving = run(session, "framing/save-lock");

      assertThat(saving)
          .extracting(CaseResult::verdict, CaseResult::hazard)
          .containsExactly(Verdict.SKIPPED, "permanent");
      assertThat(module.ask(Settled::state).get("stored")).endsWith(" 16");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "38400 | FE 39 19 | host-baud 19200;send \"HELLO\"",
        "19200 | FE 58    | send 0xFE;host-baud 9600;send \"J\""
      })
  void scriptIsRatedByWhatThisUnitWouldHear(int baud, String stored, String steps) {
    try (PtyModule module = PtyModule.serve(holding(Emulator.builder(LCD), Bytes.hex(stored)));
        Rig rig = open(module.path());
        Session session = Session.open(rig, LCD, policy())) {
      long writes = module.ask(unit -> unit.memory().writes());

      CaseResult result =
          session.run(
              Benches.cases(LCD, "case a\n" + steps.replace(';', '\n') + "\nexpect silence")
                  .get(0));

      assertThat(result)
          .extracting(CaseResult::verdict, CaseResult::hazard)
          .containsExactly(Verdict.SKIPPED, "permanent");
      assertThat(result.reason()).contains("a unit at " + baud + " baud", "could hear");
      assertThat(module.<Long>ask(unit -> unit.memory().writes())).isEqualTo(writes);
    }
  }

  @Test
  void journalIsFoundUnderAnotherSymbolicLink() throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(LCD))) {
      cutShort(Files.createSymbolicLink(home.resolve("one"), module.path()), "", SPEED);
      assertThat(module.ask(Emulator::baud)).isEqualTo(9600);

      try (Rig rig = open(Files.createSymbolicLink(home.resolve("two"), module.path()));
          Session session = Session.open(rig, LCD, policy())) {
        assertThat(session.findings())
            .extracting(UnitFinding::kind)
            .containsExactly(UnitFinding.Kind.EARLIER_ATTEMPT_RESTORED);
        assertThat(new Journal(home, rig.wiring()).isChosenSpeed(9600, UnitIdentity.UNKNOWN))
            .isFalse();
      }
      assertThat(module.ask(Emulator::baud)).isEqualTo(19_200);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, SN-7", "false, SN-7", "true, ''"})
  void unitThatWasUnpluggedIsRestoredOnAnotherPort(boolean pattern, String id) {
    Emulator owned =
        holding(Emulator.builder(LCD), pattern ? Bytes.hex("FE 34").plus(OWNERS) : Bytes.EMPTY);
    Map<String, String> asItCame = Settled.state(owned);
    try (PtyModule first = PtyModule.serve(owned)) {
      cutShort(first.path(), id, pattern ? PATTERN : SPEED);
      assertThat(first.ask(Settled::state)).isNotEqualTo(asItCame);

      try (PtyModule second =
              PtyModule.serve(Emulator.builder(LCD).memory(first.ask(Emulator::memory)).build());
          Rig rig = open(second.path())) {
        Session.open(rig, LCD, policy().withLabel(id.toLowerCase(Locale.ROOT))).close();

        assertThat(second.ask(Settled::state)).isEqualTo(asItCame);
        assertThat(new Journal(home, rig.wiring()).isEmpty()).isTrue();
      }
    }
  }

  /** Runs a case, and closes the port under it when it looks at an output. */
  private void cutShort(Path port, String id, String script) {
    try (Rig rig = open(port)) {
      GpoSense pull =
          number -> {
            rig.close();
            throw new RigFailure("The plug is out.");
          };
      Senses senses = new Senses(Optional.of(pull), Optional.empty(), Optional.empty());
      try (Session session =
          Session.open(
              new Rig(rig.wiring(), rig.clock(), rig.link(), senses, Controls.NONE, () -> {}),
              LCD,
              policy().withLabel(id))) {
        assertThat(session.run(Benches.cases(LCD, script).get(0)).verdict())
            .isEqualTo(Verdict.ERROR);
      }
    }
  }

  private static Emulator.Builder laterGlk() {
    Fault sixteenBytes =
        new Fault("later", "FE 35 gives 16 bytes") {
          @Override
          public Reply reply(Reply sound) {
            return sound.bytes().size() == 2 ? sound.with(sound.bytes().repeat(8)) : sound;
          }
        };
    return Emulator.builder(
            GLK.with(
                "speeds: [{code: 0xCF, baud: 9600}, {code: 0x8A, baud: 14400}, {code: 0x67, baud: 19200}]"))
        .faults(List.of(sixteenBytes));
  }

  private static Emulator holding(Emulator.Builder units, Bytes stored) {
    Emulator unit = units.build();
    unit.cable().write(stored);
    unit.settle();
    return units.memory(unit.memory()).build();
  }

  private static CaseResult run(Session session, String id) {
    return session.run(
        CaseCatalog.of(LCD).stream()
            .filter(each -> each.id().equals(id))
            .findFirst()
            .orElseThrow());
  }

  private static Rig open(Path port) {
    return SerialRig.open(port.toString(), 19_200);
  }

  private SessionPolicy policy() {
    return SessionPolicy.standard().withHome(home);
  }
}
