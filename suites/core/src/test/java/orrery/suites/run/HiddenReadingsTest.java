package orrery.suites.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Question;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.Case;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/**
 * The scripts come from the manuals and the emulator from the profiles; here each checks the other.
 */
class HiddenReadingsTest {
  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void everyReadingHiddenInTheEmulatorIsFoundFromOutside(Profile model) {
    List<Case> catalog = CaseCatalog.of(model);
    int found = 0;
    for (Question question : Question.values()) {
      List<Case> cases = catalog.stream().filter(c -> c.clauses().contains(question.id())).toList();
      for (String hidden : readings(model, question)) {
        Profile unit = model.with("readings: {" + question.id() + ": \"" + hidden + "\"}");
        try (Session session =
            Session.open(EmulatedRig.of(unit).serial(), model, SessionPolicy.standard())) {
          List<CaseResult> results = cases.stream().map(session::run).toList();
          assertThat(failed(results)).as(question.id() + ": " + hidden).isEmpty();
          List<String> taken =
              results.stream()
                  .flatMap(each -> each.readings().stream())
                  .filter(reading -> reading.clause().equals(question.id()))
                  .map(Reading::taken)
                  .toList();
          assertThat(taken).as(question.id()).allMatch(hidden::equals, hidden);
          found += taken.isEmpty() ? 0 : 1;
        }
      }
    }
    assertThat(found).isGreaterThan(30);
  }

  @ParameterizedTest
  @MethodSource("models")
  @Tag("long")
  void noHiddenReadingFailsAnyCase(Profile model) {
    List<Case> catalog = CaseCatalog.of(model);
    List<String> failures = new ArrayList<>();
    for (Question question : Question.values()) {
      for (String hidden : readings(model, question)) {
        // Rows in pairs cannot also lead from home to the last cell, which one manual requires.
        boolean breaksAClause =
            hidden.equals("paired-row")
                && catalog.stream().anyMatch(c -> c.clauses().contains("cursor.left-from-home"));
        if (!model.reads(question, hidden) && !breaksAClause) {
          Profile unit = model.with("readings: {" + question.id() + ": \"" + hidden + "\"}");
          failed(run(EmulatedRig.of(unit).serial(), model, catalog))
              .forEach(id -> failures.add(question.id() + ": " + hidden + " fails " + id));
        }
      }
    }
    assertThat(failures).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"six, five, true", "five, six, true", "six, five, false"})
  void otherWidthOfTheSuppliedFontFailsNothing(String given, String hidden, boolean replies) {
    Profile model = withFont(given);
    Rig rig = EmulatedRig.of(withFont(hidden)).serial();
    List<CaseResult> results =
        run(
            replies ? rig : rig.withWiring(rig.wiring().withoutReplies()),
            model,
            CaseCatalog.of(model, List.of("framing", "text", "files")));

    assertThat(failed(results)).isEmpty();
    assertThat(results)
        .filteredOn(each -> each.id().equals("framing/set-metrics"))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.PASS);
  }

  @Test
  void usersScriptGetsTheUnitsOwnSpacingAndLeavesItInForce() {
    String script =
        """
        case untouched
          send "AB"
          expect row 1 "AB"
        case sets
          send set-metrics 6 0 {xspace} 1 32
          send home
          send "AB"
          expect row 1 " AB"
        case after
          send "AB"
          expect row 1 "AB"
        """;
    List<CaseResult> results =
        Benches.run(
            EmulatedRig.of(withFont("five")).serial(),
            withFont("six"),
            SessionPolicy.standard(),
            script);

    assertThat(results).extracting(CaseResult::verdict).containsOnly(Verdict.PASS);
    assertThat(results.get(0).transcript()).noneMatch(each -> each.bytes().contains("FE 32"));
  }

  private static Profile withFont(String width) {
    return Profiles.load("glk12232").with("readings: {font.supplied-width: " + width + "}");
  }

  private static List<CaseResult> run(Rig rig, Profile model, List<Case> cases) {
    try (Session session = Session.open(rig, model, SessionPolicy.standard())) {
      return cases.stream().map(session::run).toList();
    }
  }

  private static List<String> failed(List<CaseResult> results) {
    return results.stream()
        .filter(each -> each.verdict() == Verdict.FAIL || each.verdict() == Verdict.ERROR)
        .map(CaseResult::id)
        .toList();
  }

  /** The readings that the model's manual leaves open; none if it settles the question. */
  static List<String> readings(Profile model, Question question) {
    return Clauses.of(model.id()).stream()
        .filter(clause -> clause.id().equals(question.id()))
        .flatMap(clause -> clause.readings().keySet().stream())
        .toList();
  }
}
