package orrery.suites.session;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.suites.session.Benches.LCD;
import static orrery.suites.session.Benches.cable;
import static orrery.suites.session.Benches.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.restore.Journal;
import orrery.suites.run.CaseCatalog;

class SessionTest {
  private static final String CLEAN =
      "\ncase next\nsend \"OK\"\nsend read-type\nexpect reply {type}\nexpect row 1 \"OK\"";
  @TempDir Path home;

  private SessionPolicy policy() {
    return SessionPolicy.standard().withHome(home);
  }

  @ParameterizedTest
  @CsvSource({
    "lcd2041, FE 50 FE 40, VOLATILE",
    "lcd2041, FE 93 00, VOLATILE",
    "lcd2041, FE 93 01, PERMANENT",
    "lcd2041, FE 93, PERMANENT",
    "lcd2041, 41 FE 40 41, PERMANENT",
    "lcd2041, FE FE 40, PERMANENT",
    "lcd2041, FE 34, RESTORABLE",
    "lcd4041, FE 34, PERMANENT",
    "vfd2041, FE 34, VOLATILE",
    "glk12232, FE B0, FORBIDDEN"
  })
  void hazardComesFromDecodingTheBytes(String model, String bytes, Hazard hazard) {
    assertThat(HazardAnalysis.of(Bytes.hex(bytes), Profiles.load(model)).hazard())
        .isEqualTo(hazard);
  }

  @Test
  void permanentCaseReachesRealModuleOnlyWhenAllowed() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig rig = cable(bench.serial());
    String script = "case a\nsend hex FE\nsend hex 91 10\nexpect silence";
    CaseResult refused = run(rig, LCD, policy(), script).get(0);
    assertThat(refused.verdict()).isEqualTo(Verdict.SKIPPED);
    assertThat(refused.reason()).contains("save-contrast", "--allow permanent");
    assertThat(bench.emulator().memory().writes()).isZero();
    assertThat(run(rig, LCD, policy().allowing(List.of("permanent")), script).get(0).verdict())
        .isEqualTo(Verdict.PASS);
    assertThat(bench.emulator().memory().writes()).isPositive();
  }

  @Test
  void forbiddenAndStrandingCasesAreNeverSentOverCable() {
    Profile glk = Profiles.load("glk12232");
    String script =
        "case a\nsend hex FE B0 1 1\nexpect silence\ncase b\nsend set-baud 0x77\nexpect silence";
    assertThat(
            run(
                cable(EmulatedRig.of(glk).serial()),
                glk,
                policy().allowing(List.of("permanent")),
                script))
        .allMatch(result -> result.verdict() == Verdict.SKIPPED && result.transcript().isEmpty());
  }

  @Test
  void whatTheRigCannotObserveNeverPasses() {
    String script =
        "case a\nsend read-type\nexpect reply 5\nexpect row 1 \"\"\nexpect gpo 1 off\nexpect backlight on";
    CaseResult result = run(cable(EmulatedRig.of(LCD).serial()), LCD, policy(), script).get(0);
    assertThat(result.verdict()).isEqualTo(Verdict.UNOBSERVED);
    assertThat(result.checks())
        .extracting(Check::verdict)
        .containsExactly(Verdict.PASS, Verdict.UNOBSERVED, Verdict.UNOBSERVED, Verdict.UNOBSERVED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "send hex FE",
        "send hex FE 4E 00 01",
        "send hex FE 34 01 02",
        "send read-customer-data",
        "send set-baud 0x67",
        "send set-baud 0x67\nhost-baud 9600",
        "send set-baud-divisor 0x93 0",
        "send set-baud 0x77",
        "host-baud 4800\nsend \"noise\"",
        "send save-lock 0xD8",
        "send set-baud 0x19\nhost-baud 38400\nsend set-lock 0x48",
        "send route-replies 0",
        "send write-customer-data \"0123456789abcdef\"",
        "send wrap-off\nsend set-cursor 9 3\nsend underline-on",
        "jumper override in\npower-cycle\nsend set-address 0x60"
      })
  void theNextCaseStartsCleanAndTheUnitLeavesAsItCame(String steps) {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig emulated = bench.serial();
    Rig rig =
        steps.contains("address")
            ? emulated
            : Benches.withLock(Benches.asReal(emulated, emulated.link(), false), 0);
    Map<String, String> before = Settled.state(bench.emulator());
    List<CaseResult> results =
        run(rig, LCD, policy(), "case a\n" + steps + "\nrecord backlight" + CLEAN);
    assertThat(results.get(0).verdict()).isIn(Verdict.RECORDED, Verdict.FAIL);
    assertThat(results.get(1).verdict()).isEqualTo(Verdict.PASS);
    assertThat(Settled.state(bench.emulator())).isEqualTo(before);
    assertThat(new Journal(home, rig.wiring()).isEmpty()).isTrue();
  }

  @Test
  void flowControlLeftOnDoesNotAnswerIntoThisCaseOrTheNext() {
    Profile profile = Profiles.load("lcd4041");
    assertThat(
            Benches.onEmulator(profile, "case a\nsend flow-control-on 79 0\nrecord reply" + CLEAN))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.RECORDED, Verdict.PASS);
  }

  @Test
  void unitOfAnotherModelGetsNothingRestorable() {
    EmulatedRig bench = EmulatedRig.of(Profiles.load("lcd4041"));
    try (Session session = Session.open(cable(bench.serial()), LCD, policy())) {
      assertThat(session.unit().mismatch()).contains("type 07 (lcd4041)");
      CaseCatalog.of(LCD, List.of("replies")).forEach(session::run);
    }
    assertThat(bench.emulator().memory().writes()).isZero();
  }

  @Test
  void theTwoGenerationsAreNotTakenForEachOther() {
    Profile legacy = Profiles.load("lcd2041-legacy");
    assertThat(
            Session.open(cable(EmulatedRig.of(legacy).serial()), LCD, policy()).unit().mismatch())
        .contains("as lcd2041-legacy does");
    assertThat(
            Session.open(cable(EmulatedRig.of(LCD).serial()), legacy, policy()).unit().mismatch())
        .contains("as lcd2041 does");
    assertThat(
            Session.open(cable(EmulatedRig.of(legacy).serial()), legacy, policy())
                .unit()
                .mismatch())
        .isEmpty();
  }

  @Test
  void unitThatNeverRepliesGetsOnlyWhatIsVolatileOnEveryModel() {
    Profile vfd = Profiles.load("vfd2041");
    EmulatedRig bench = EmulatedRig.of(LCD).faults(List.of(Faults.named(LCD, "mute")));
    Rig emulated = bench.serial();
    Rig rig = Benches.asReal(emulated, emulated.link(), false);
    String script =
        "case a\nsend hex FE 91 10\nexpect row 1 \"\"\ncase b\nsend \"OK\"\nexpect row 1 \"OK\"\ncase c\nsend read-type\nexpect reply 12";

    List<CaseResult> results =
        run(
            rig.withWiring(rig.wiring().withoutReplies()),
            vfd,
            policy().allowing(List.of("permanent")),
            script);

    assertThat(results)
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.SKIPPED, Verdict.PASS, Verdict.UNOBSERVED);
    assertThat(results.get(0).reason()).contains("never replies", "save-contrast");
    assertThat(bench.emulator().memory().writes()).isZero();
  }

  @Test
  void commandThatEatsManyMoreBytesSpoilsNoLaterCase() {
    Rig rig =
        EmulatedRig.of(LCD.with("commands: {define-char: {opcode: 0x4E, takes: [slot, rows*200]}}"))
            .serial();

    assertThat(run(rig, LCD, policy(), "case a\nsend define-char 0 0*8\nexpect silence" + CLEAN))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.FAIL, Verdict.PASS);
  }

  @Test
  void controlThatFailsWhileTidyingDoesNotSkipTheRestore() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig cable = cable(bench.serial());
    Switch stuck =
        in -> {
          if (!in) {
            throw new RigFailure("The relay sticks.");
          }
        };
    Controls controls =
        new Controls(
            Optional.empty(), Optional.of(stuck), Optional.empty(), Map.of(), Optional.empty());
    Rig rig = new Rig(cable.wiring(), cable.clock(), cable.link(), Senses.NONE, controls, () -> {});

    CaseResult result =
        run(rig, LCD, policy(), "case a\nsend set-baud 0x67\njumper override in\nexpect silence")
            .get(0);

    assertThat(result.reason()).isEqualTo("The relay sticks.");
    assertThat(bench.emulator().baud()).isEqualTo(19_200);
  }

  @Test
  void transcriptOfVeryLongCaseKeepsItsTwoEnds() {
    String script = "case a\nrepeat 15000\nsend read-type\nexpect reply 5\nend";

    List<Traffic> transcript = Benches.onEmulator(LCD, script).get(0).transcript();

    assertThat(transcript).hasSizeBetween(10_000, 25_000);
    assertThat(
            transcript.stream()
                .map(Traffic::meaning)
                .filter(meaning -> meaning.matches("the case .*|.* left out .*")))
        .satisfiesExactly(
            first -> assertThat(first).isEqualTo(Traffic.BEGINS),
            gap -> assertThat(gap).contains("entries are left out"),
            last -> assertThat(last).isEqualTo(Traffic.ENDS));
  }

  @Test
  void unitThatFallsSilentIsRigFaultAndNoFailure() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    try (Session session = Session.open(cable(bench.serial()), LCD, policy())) {
      bench.emulator().power(false);
      Case each = Benches.cases(LCD, "case a\nsend read-type\nexpect reply 5").get(0);
      CaseResult result = session.run(each);
      assertThat(result.verdict()).isEqualTo(Verdict.ERROR);
      assertThat(result.checks()).noneMatch(check -> check.verdict() == Verdict.FAIL);
      assertThat(session.run(each).verdict()).isEqualTo(Verdict.SKIPPED);
    }
  }

  @Test
  void interruptedCaseStillPutsTheUnitBack() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig emulated = bench.serial();
    Session[] session = new Session[1];
    Senses interrupting =
        new Senses(
            Optional.of(
                n -> {
                  session[0].interrupt();
                  return Optional.of(true);
                }),
            Optional.empty(),
            Optional.empty());
    Rig cable = cable(emulated);
    session[0] =
        Session.open(
            new Rig(
                cable.wiring(), cable.clock(), cable.link(), interrupting, Controls.NONE, () -> {}),
            LCD,
            policy());
    String script = "case a\nsend set-baud 0x67\nhost-baud 9600\nrecord gpo 1\nsend \"more\"";
    assertThat(session[0].run(Benches.cases(LCD, script).get(0)).verdict())
        .isEqualTo(Verdict.ERROR);
    assertThat(bench.emulator().baud()).isEqualTo(19_200);
  }
}
