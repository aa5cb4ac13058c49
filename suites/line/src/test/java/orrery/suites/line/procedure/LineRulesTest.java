package orrery.suites.line.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.suites.line.history.AttemptDetails.Reference.GOOD;
import static orrery.suites.line.history.Outcome.ACCEPT;
import static orrery.suites.line.history.Outcome.REJECT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profiles;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.Disposition;
import orrery.suites.line.history.HistoryPages;
import orrery.suites.line.history.StationMemory;
import orrery.suites.line.plan.Plan;
import orrery.suites.line.rules.ReferenceUnits;
import orrery.suites.run.Interruption;

class LineRulesTest {
  private static final String REFERENCES = "reference-units: {good: GOLD, bad: LEAD, every: 8 h}\n";

  @TempDir Path home;

  private TestLine line(String rules) throws IOException {
    return new TestLine(home, "h.db", "lcd2041", TestLine.TYPE_ONLY + rules);
  }

  @Test
  void anIdMustMatchAndALotMustBeGivenOrBeOnTheLabel() throws Exception {
    try (TestLine line = line("unit-pattern: 'SN-\\d+'\nmandatory: [lot, operator]")) {
      assertThatThrownBy(() -> line.admit("SN-1x", "A", "L1")).hasMessageContaining("must match");
      assertThatThrownBy(() -> line.admit("SN-1", "A", " ")).hasMessageContaining("needs the lot");

      Attempt attempt = line.test(line.admit("(21)sn-1(10)L9", "A", ""), line.unit(), false);
      assertThat(attempt.unit() + " " + attempt.origin().lot()).isEqualTo("sn-1 L9");
      assertThat(line.history.backlog()).isEqualTo(1);
    }
  }

  @Test
  void afterItsLastAttemptAUnitWaitsForADisposition() throws Exception {
    try (TestLine line = line("max-attempts: 2")) {
      HistoryPages pages = HistoryPages.saved(line.history);
      line.test("SN-2", line.unit("mute"));
      line.history.send();
      line.admit("SN-2", "A", "")
          .begin()
          .run(LineRulesTest::noPort, (id, done, all) -> {}, new Interruption());
      assertThat(line.test("sn-2", line.unit("wrong-type")).unit()).isEqualTo("SN-2");

      assertThatThrownBy(() -> line.test("Sn-2", line.unit()))
          .isInstanceOf(UnitOnHold.class)
          .hasMessageContaining("SN-2 has failed 2 times");
      assertThatThrownBy(() -> Disposition.now("SN-2", "release", " ", ""))
          .hasMessageContaining("reason");
      line.history.dispose(Disposition.now("sn-2", "Release", "A worn cable", "qa"));
      assertThatThrownBy(() -> pages.certificate("SN-2")).hasMessageContaining("gave REJECT");
      assertThat(line.test("SN-2", line.unit()).verdict()).isEqualTo(ACCEPT);
      assertThat(pages.certificate("SN-2")).contains("attempt 4 on this unit");

      line.history.dispose(Disposition.now("SN-2", "scrap", "Dropped", ""));
      assertThatThrownBy(() -> line.test("SN-2", line.unit())).hasMessageContaining("Dropped");
      assertThatThrownBy(() -> pages.certificate("SN-2")).hasMessageContaining("scrapped");
      assertThat(pages.unit("SN-2", false))
          .containsSubsequence("Dropped", "ACCEPT", "A worn cable");
    }
  }

  private static Rig noPort() {
    throw new RigFailure("There is no port.");
  }

  @Test
  void aSlotIsOpenOnlyWhileItGetsBothReferenceUnitsRight() throws Exception {
    try (TestLine line = line(REFERENCES + "unit-pattern: SN.*\nprovision: {customer-data: x}")) {
      assertThatThrownBy(() -> line.admit("SN-1", "A", ""))
          .hasMessage("Slot A is closed. Reference GOLD must pass and LEAD must fail in it first.");
      TestLine.Bench gold = line.unit();
      assertThat(line.test("gold", gold).verdict()).isEqualTo(ACCEPT);
      assertThat(gold.writes()).isZero();
      for (TestLine.Bench unproving : List.of(line.unit(), line.unit("mute"))) {
        assertThat(line.test("LEAD", unproving).line()).startsWith("RETEST");
        assertThatThrownBy(() -> line.admit("SN-1", "A", "")).hasMessageContaining("LEAD must");
      }
      assertThat(line.test("LEAD", line.unit("wrong-type")).verdict()).isEqualTo(REJECT);

      assertThat(line.test("SN-1", line.unit()).verdict()).isEqualTo(ACCEPT);
      assertThatThrownBy(() -> line.admit("SN-2", "B", "")).hasMessageContaining("B is closed");
      line.history.send();
      assertThat(HistoryPages.saved(line.history).overview(AttemptFilter.ALL))
          .contains("<b>1</b> units, in 1 attempts", "No attempt has failed");
      assertThatThrownBy(() -> HistoryPages.saved(line.history).certificate("GOLD"))
          .hasMessageContaining("reference unit");
      line.test("GOLD", line.unit("wrong-type"));
      assertThatThrownBy(() -> line.admit("SN-2", "A", "")).hasMessageContaining("GOLD must pass");
    }
  }

  @Test
  void aReferenceUnitIsHeldWhereTheRulesDoNotNameItUntilItIsReleased() throws Exception {
    try (TestLine proving = line(REFERENCES);
        TestLine other = line("provision: {customer-data: x}")) {
      HistoryPages pages = HistoryPages.saved(other.history);
      AdmittedUnit unaware = other.admit("LEAD", "B", "");
      proving.test("LEAD", proving.unit("wrong-type"));
      proving.history.send();

      assertThatThrownBy(() -> other.admit("lead", "B", ""))
          .isInstanceOf(UnitOnHold.class)
          .hasMessageContaining("LEAD is a known-bad reference unit");
      other.repeatADayAhead(other.test(unaware, other.unit(), false));
      assertThatThrownBy(() -> pages.certificate("LEAD")).hasMessageContaining("reference unit");

      other.history.dispose(Disposition.now("LEAD", "release", "It is retired", ""));
      assertThat(other.test(other.admit("LEAD", "B", ""), other.unit(), true).verdict())
          .isEqualTo(ACCEPT);
      assertThat(pages.certificate("LEAD")).contains("attempt 4");
      proving.test("LEAD", proving.unit("wrong-type"));
      assertThatThrownBy(() -> other.admit("LEAD", "B", "")).isInstanceOf(UnitOnHold.class);
    }
  }

  @Test
  void aStationKnowsItsReferenceUnitsWhileTheDatabaseIsAway() throws Exception {
    try (TestLine proving = line(REFERENCES)) {
      proving.test("LEAD", proving.unit("wrong-type"));
      proving.test("GOLD", proving.unit());
      proving.history.send();
    }
    try (TestLine other = line("")) {
      Files.writeString(home.resolve("h.db"), "The database has been overwritten.");
      other.history.close();

      assertThatThrownBy(() -> other.admit("LEAD", "B", "")).isInstanceOf(UnitOnHold.class);
      assertThat(other.history.isAway()).isTrue();
    }
  }

  @Test
  void whatHappensToAUnitStaysInOrderWhenThisClockIsBehind() throws Exception {
    try (TestLine line = line("max-attempts: 1")) {
      HistoryPages pages = HistoryPages.saved(line.history);
      line.repeatADayAhead(line.test("SN-1", line.unit()));

      Attempt rejected = line.test("SN-1", line.unit("wrong-type"));
      assertThatThrownBy(() -> pages.certificate("SN-1")).hasMessageContaining("gave REJECT");
      assertThat(line.history.record(rejected).warnings()).anyMatch(w -> w.contains("clock"));

      line.history.dispose(Disposition.now("SN-1", "repair", "Reflashed", ""));
      assertThat(line.log).anyMatch(w -> w.contains("clock"));
      assertThat(line.test("SN-1", line.unit()).verdict()).isEqualTo(ACCEPT);
      assertThat(pages.certificate("SN-1")).contains("attempt 4");
      line.history.dispose(Disposition.now("SN-1", "repair", "Reflashed again", ""));
      assertThatThrownBy(() -> pages.certificate("SN-1")).hasMessageContaining("since its repair");
    }
  }

  @Test
  void aReferenceUnitFromAStationWhoseClockIsAheadOpensASlotHere() throws Exception {
    try (TestLine line = line("reference-units: {good: GOLD, every: 8 h}")) {
      line.repeatADayAhead(line.test(line.admit("GOLD", "B", ""), line.unit(), false));
      line.test("GOLD", line.unit());

      Attempt production = line.test("SN-1", line.unit());
      assertThat(line.history.local().station("line").latest("A")).contains(production);
    }
  }

  @Test
  void aReferenceCheckHoldsForItsHoursPlanWiringAndModel() throws Exception {
    try (TestLine line = line("reference-units: {good: GOLD, every: '1,5 hours'}")) {
      Attempt attempt = line.test("GOLD", line.unit());
      StationMemory memory = line.history.local().station("line");
      Optional<StationMemory.ReferenceCheck> check = memory.check("a", "port A", "lcd2041", GOOD);
      assertThat(memory.check("A", "port B", "lcd2041", GOOD)).isEmpty();
      assertThat(memory.check("A", "port A", "lcd4041", GOOD)).isEmpty();
      Plan plan = Plan.load("plan.yaml", home, Profiles.load("lcd2041"));
      ReferenceUnits units = plan.rules().references().orElseThrow();
      Instant then = Instant.parse(attempt.started());

      assertThat(
              Stream.of(-2, 89, 91)
                  .map(minutes -> then.plus(Duration.ofMinutes(minutes)))
                  .map(now -> units.due(kind -> check, plan.hash(), now).isEmpty()))
          .containsExactly(false, true, false);
      assertThat(units.due(kind -> check, "another", Instant.now())).isPresent();
    }
  }

  @Test
  void everyProblemInTheRulesIsReportedWithItsLine() {
    String rules =
        """
        unit-pattern: "SN-("
        mandatory: lott
        max-attempts: 0
        reference-units: {good: A, bad: a, every: 8}
        arrival-speeds: [19,200]
        on-verdict:
          url: http://me:hunter2@127.0.0.1/
          command: [print, "{unti}"]
        """;
    assertThatThrownBy(() -> line(rules))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "plan.yaml:3: \"SN-(\" is not a regular expression",
            "Did you mean \"lot\"",
            "plan.yaml:5: 0 is out of range",
            "cannot be both",
            "like 8 h",
            "without commas",
            "plan.yaml:9: Keep the login out",
            "Did you mean \"unit\"")
        .hasMessageNotContaining("hunter2");
  }
}
