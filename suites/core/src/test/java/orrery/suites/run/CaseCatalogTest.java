package orrery.suites.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Question;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

class CaseCatalogTest {
  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void everyClauseHasItsCaseAndEveryCaseItsClause(Profile profile) {
    List<Case> cases = CaseCatalog.of(profile);
    assertThat(cases).allSatisfy(each -> assertThat(each.clauses()).as(each.id()).isNotEmpty());
    assertThat(cases.stream().map(Case::id)).doesNotHaveDuplicates();
    assertThat(cases.stream().flatMap(each -> each.clauses().stream()).distinct())
        .containsExactlyInAnyOrderElementsOf(
            Clauses.of(profile.id()).stream().map(Clause::id).toList());
  }

  @ParameterizedTest
  @MethodSource("models")
  void theEmulatorShowsTheReadingsThatItsProfileTakes(Profile profile) {
    assertReadings(profile, profile.readings().keySet());
  }

  /** A unit may take any reading of an open question: it is then recorded, and nothing fails. */
  @ParameterizedTest
  @MethodSource("models")
  void noCaseFailsUnitsForTheirReadings(Profile profile) {
    for (int turn = 1; turn <= 2; turn++) {
      StringBuilder readings = new StringBuilder("readings:\n");
      for (Question question : profile.readings().keySet()) {
        List<String> all = HiddenReadingsTest.readings(profile, question);
        int other = (all.indexOf(profile.readings().get(question)) + turn) % all.size();
        readings.append("  " + question.id() + ": '" + all.get(other) + "'\n");
      }
      Profile unit = profile.with(readings.toString());
      assertThat(run(profile, unit))
          .filteredOn(
              result -> result.verdict() == Verdict.FAIL || result.verdict() == Verdict.ERROR)
          .extracting(CaseResult::id)
          .as(readings.toString())
          .isEmpty();
    }
  }

  private static void assertReadings(Profile profile, Set<Question> questions) {
    List<Reading> seen =
        run(profile, profile).stream().flatMap(result -> result.readings().stream()).toList();
    for (Question question : questions) {
      assertThat(seen)
          .filteredOn(reading -> reading.clause().equals(question.id()))
          .as(question.id())
          .isNotEmpty()
          .allMatch(reading -> profile.reads(question, reading.taken()));
    }
  }

  private static List<CaseResult> run(Profile host, Profile unit) {
    Session serial = Session.open(EmulatedRig.of(unit).serial(), host, SessionPolicy.standard());
    Session i2c =
        Session.open(
            EmulatedRig.of(unit).i2c(EmulatedRig.Mode.BIT_BANGED), host, SessionPolicy.standard());
    return CaseCatalog.of(host).stream()
        .map(each -> (each.needs().contains(Need.Plain.I2C) ? i2c : serial).run(each))
        .toList();
  }
}
