package orrery.suites.script;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;

/** What one run of a case has seen so far that bears on its next open question. */
final class QuestionEvidence {
  private final List<Check> premises = new ArrayList<>();
  private final Set<String> excluded = new HashSet<>();
  private final List<Check> doubts = new ArrayList<>();

  /** Notes the outcome of a {@code given} line, which holds for the rest of the case. */
  void given(Check premise) {
    premises.add(premise);
  }

  /** Whether the unit was seen not to do what the question is about. */
  boolean lacksPremise() {
    return premises.stream().anyMatch(check -> check.verdict() == Verdict.FAIL);
  }

  void exclude(String reading) {
    excluded.add(reading);
  }

  boolean allows(String reading) {
    return !excluded.contains(reading);
  }

  /** Notes a check that a reading still in play needs, and that the rig could not make. */
  void doubt(Check unobserved) {
    doubts.add(unobserved);
  }

  /** The first check, of a premise or of a reading, that the rig could not make. */
  Optional<Check> firstDoubt() {
    return premises.stream()
        .filter(check -> check.verdict() == Verdict.UNOBSERVED)
        .findFirst()
        .or(() -> doubts.stream().findFirst());
  }

  /** Forgets the readings of a question that has been answered. */
  void answered() {
    excluded.clear();
    doubts.clear();
  }
}
