package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.CaseResult;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Case;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;
import orrery.suites.unit.UnitSilent;

/** What a session does, and says, when a unit's speeds or lock are not what the manual expects. */
class StrangerFindingsTest {
  private static final Profile LCD = Benches.LCD;

  @TempDir(factory = InMemoryFolder.class)
  Path home;

  private final StrangerUnit unit = new StrangerUnit(LCD, false);
  private StrangerPort port = new StrangerPort(unit, StrangerPort.Adapter.EXACT);
  private OptionalInt statedLock = OptionalInt.empty();
  private List<UnitFinding> findings = List.of();

  @Test
  void faultyCodeForTheWayHomeIsWorkedRoundFailsTheUnitAndEndsTheSpeedCases() {
    unit.speeds.put(0x33, 28_800);

    List<CaseResult> results = run(builtIn("baud/\\d+"));

    assertThat(results.get(0).verdict()).isEqualTo(Verdict.FAIL);
    assertThat(results.subList(1, results.size()))
        .allMatch(each -> each.reason().contains("FE 39 33 gave 28800 baud"));
    assertThat(findings)
        .singleElement()
        .matches(UnitFinding::failsTheUnit)
        .asString()
        .contains("FE 39 33 should select 19200");
    assertThat(Uart.agree(unit.storedBaud(), 19_200)).isTrue();
  }

  @Test
  void speedCodesStopAfterTwoMissesAndTheOpenOnesComeLast() {
    unit.speeds.putAll(Map.of(0x67, 4800, 0x19, 57_600));

    List<CaseResult> results = run(builtIn("baud/\\d+"));

    assertThat(results)
        .extracting(CaseResult::id)
        .startsWith("baud/19200")
        .endsWith("baud/2400", "baud/1200");
    assertThat(results.get(results.size() - 1))
        .extracting(CaseResult::verdict, CaseResult::hazard)
        .containsExactly(Verdict.SKIPPED, "stranding");
    assertThat(unit.storedBaud()).isEqualTo(19_200);
  }

  @Test
  void unprovenSpeedIsStoredOnlyWhenStrandingIsAllowed() {
    port = new StrangerPort(unit, StrangerPort.Adapter.SECRETIVE);
    List<Case> cases = builtIn("baud/(28800|1200)");

    assertThat(run(cases)).extracting(CaseResult::hazard).containsOnly("stranding");
    assertThat(run(cases.subList(0, 1), "stranding").get(0).verdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void scriptGoesNoFurtherThanUnitThatLandedElsewhere() {
    unit.speeds.put(0x67, 19_200);

    CaseResult result =
        run(Benches.cases(
                LCD, "case a\nsend set-baud 0x67\nhost-baud 9600\nsend \"HELLO\"\nexpect silence"))
            .get(0);

    assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
    assertThat(result.reason()).contains("the rest was not sent", "a unit at 19200 baud");
    assertThat(unit.permanentHeard).isEmpty();
  }

  @Test
  void replyThatWasUnreadWhenTheUnitWasLookedForStillReachesTheScript() {
    String script =
        "case a\nsend read-version\nwait 10ms\nsend set-baud 0x67\nhost-baud 9600\nsend \"ok\"\nexpect reply 0x42";

    assertThat(run(Benches.cases(LCD, script)).get(0).verdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void unitWhoseSpeedIsLockedIsReportedAndKeepsItsLock() {
    unit.keepsUnsavedLock = true;
    unit.owned(19_200, 0x18);

    CaseResult result = run(builtIn("framing/set-lock")).get(0);

    assertThat(result)
        .extracting(CaseResult::verdict, CaseResult::hazard)
        .containsExactly(Verdict.SKIPPED, "permanent");
    assertThat(findings)
        .extracting(UnitFinding::kind)
        .containsExactly(UnitFinding.Kind.ARRIVED_LOCKED);
    assertThat(unit.savedLock).isEqualTo(0x18);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x18, 0x50})
  void statedLockIsLiftedForTheRunAndSetAgain(int level) {
    unit.keepsUnsavedLock = true;
    unit.owned(19_200, level);
    statedLock = OptionalInt.of(level);

    assertThat(run(builtIn("framing/save-lock|baud/9600")))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.PASS, Verdict.PASS);

    assertThat(findings)
        .extracting(UnitFinding::kind)
        .containsExactly(UnitFinding.Kind.ARRIVED_LOCKED);
    assertThat(unit.savedLock).isEqualTo(level);
  }

  @Test
  void silentUnitKeepsItsLockAndTheMessageNamesBothCauses() {
    unit.keepsUnsavedLock = true;
    unit.owned(19_200, 0x50);

    assertThatThrownBy(() -> run(List.of()))
        .isInstanceOf(UnitSilent.class)
        .hasMessageContainingAll("arrived locked", "--no-replies");
    assertThat(unit.savedLock).isEqualTo(0x50);
  }

  @Test
  void shortReplyIsCountedAndStopsAllStoredCommands() {
    unit.mark = new int[] {1, 2};
    try (Session session = open()) {
      assertThat(session.unit().mismatch()).contains("has 2 bytes of 16");
      assertThat(builtIn("framing/write-customer-data|baud/9600").stream().map(session::run))
          .extracting(CaseResult::verdict)
          .containsOnly(Verdict.SKIPPED);
    }
  }

  @Test
  void rigFaultWhileTidyingHidesNoFailure() {
    try (Session session = open()) {
      port.bytesLeft = 70;
      String script = "case a\nsend write-customer-data 0x5A*16\nsend read-type\nexpect reply 6";

      CaseResult result = session.run(Benches.cases(LCD, script).get(0));

      assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
      assertThat(session.stopped()).contains("The plug is out");
    }
  }

  private static List<Case> builtIn(String ids) {
    return CaseCatalog.of(LCD, List.of("framing", "baud")).stream()
        .filter(each -> each.id().matches(ids))
        .toList();
  }

  private Session open(String... allowed) {
    return Session.open(
        port.open("/dev/a", "/dev/a", 19_200, statedLock),
        LCD,
        SessionPolicy.standard().withHome(home).allowing(List.of(allowed)));
  }

  private List<CaseResult> run(List<Case> cases, String... allowed) {
    Session session = open(allowed);
    try (session) {
      return cases.stream().map(session::run).toList();
    } finally {
      findings = session.findings();
    }
  }

  @Test
  void longTypeReplyIsCountedAndStopsAllStoredCommands() {
    unit.type = new int[] {5, 1};
    try (Session session = open()) {
      assertThat(session.unit().mismatch())
          .contains("read-type (FE 37) has 2 bytes where the manual has 1")
          .doesNotContain("answers queries as");
      assertThat(builtIn("framing/write-customer-data|baud/9600").stream().map(session::run))
          .extracting(CaseResult::verdict)
          .containsOnly(Verdict.SKIPPED);
    }
  }

  @Test
  void oneIgnoredSpeedCodeIsEnoughToFindTheLock() {
    unit.owned(19_200, 0x08);

    assertThat(run(builtIn("baud/9600")).get(0).verdict()).isEqualTo(Verdict.FAIL);

    assertThat(findings)
        .extracting(UnitFinding::kind)
        .containsExactly(UnitFinding.Kind.ARRIVED_LOCKED);
  }

  @Test
  void speedCodesThatWereIgnoredBeforeLockCaseStillFailOneCase() {
    unit.owned(19_200, 0x08);

    assertThat(run(builtIn("framing/set-lock|baud/9600|baud/38400")))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.SKIPPED, Verdict.FAIL, Verdict.SKIPPED);
  }

  @Test
  void unitThatIgnoresOneCodeAndFollowsAnotherIsNotCalledLocked() {
    unit.ignoresUnlistedCodes = true;
    unit.speeds.remove(0x67);

    assertThat(run(builtIn("baud/9600")).get(0).verdict()).isEqualTo(Verdict.FAIL);

    assertThat(findings).isEmpty();
    assertThat(unit.storedBaud()).isEqualTo(19_200);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void silenceInTheMiddleOfRunNamesThePortsOtherUser(boolean unchanged) {
    unit.speeds.put(0x67, 0);
    port.otherUsers = List.of("agetty (process 7)");
    try (Session session = open()) {
      String script = "case a\nsend set-baud 0x67\nexpect silence";
      if (unchanged) {
        unit.owned(0, 0);
        script = "case a\nsend read-type\nexpect reply 5";
      }

      assertThat(session.run(Benches.cases(LCD, script).get(0)).reason())
          .contains("stopped answering", "also open in agetty (process 7)");
    }
  }
}
