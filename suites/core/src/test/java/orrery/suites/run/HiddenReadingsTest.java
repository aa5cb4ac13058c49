package orrery.suites.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Question;
import orrery.reports.record.Reading;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.bench.Case;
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
          List<String> taken =
              cases.stream()
                  .flatMap(each -> session.run(each).readings().stream())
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

  /** The readings that the model's manual leaves open; none if it settles the question. */
  static List<String> readings(Profile model, Question question) {
    return Clauses.of(model.id()).stream()
        .filter(clause -> clause.id().equals(question.id()))
        .flatMap(clause -> clause.readings().keySet().stream())
        .toList();
  }
}
