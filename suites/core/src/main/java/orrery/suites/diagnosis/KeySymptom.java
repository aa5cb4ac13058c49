package orrery.suites.diagnosis;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;

/** A key that was pressed and never heard, on a keypad whose other keys were. */
final class KeySymptom {
  private KeySymptom() {}

  static List<Symptom> of(Evidence evidence) {
    List<Character> keys = evidence.profile().keys().chars().mapToObj(code -> (char) code).toList();
    List<Character> heard = keys.stream().filter(key -> wasHeard(evidence, key)).toList();
    return keys.stream()
        .filter(key -> !heard.isEmpty() && !heard.contains(key))
        .flatMap(key -> dead(evidence, key).stream())
        .toList();
  }

  private static boolean wasHeard(Evidence evidence, char key) {
    return evidence.cases().stream()
        .filter(pressing(key))
        .flatMap(each -> each.result.checks().stream())
        .anyMatch(
            check ->
                check.verdict() != Verdict.UNOBSERVED
                    && check.observed().contains(Bytes.of(key).toString()));
  }

  private static Optional<Symptom> dead(Evidence evidence, char key) {
    Predicate<Check> missed =
        check ->
            check.expected().startsWith(Bytes.of(key).toString())
                && check.observed().equals("nothing");
    List<CaseEvidence> witnesses =
        evidence.failed().stream()
            .filter(pressing(key).and(each -> each.failures.stream().anyMatch(missed)))
            .toList();
    return witnesses.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Symptom(
                Suspect.key(key) + " never sends its code",
                Suspect.key(key),
                List.of(),
                witnesses,
                pressing(key),
                List.of(Faults.suspect(evidence.profile(), "dead-key:" + key))));
  }

  private static Predicate<CaseEvidence> pressing(char key) {
    return each -> each.factors.contains(Suspect.key(key));
  }
}
