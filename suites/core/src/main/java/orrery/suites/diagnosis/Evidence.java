package orrery.suites.diagnosis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Unit;
import orrery.suites.bench.Case;

/**
 * All that a run shows of one unit.
 *
 * @param cases those that ran, in their order, without the known deviations
 */
record Evidence(Profile profile, Unit unit, long seed, List<CaseEvidence> cases) {
  static Evidence of(
      Profile profile,
      Unit unit,
      long seed,
      List<CaseResult> results,
      List<? extends Case> planned) {
    Map<String, Case> byId = new HashMap<>();
    planned.forEach(each -> byId.put(each.id(), each));
    return new Evidence(
        profile,
        unit,
        seed,
        results.stream()
            .filter(result -> result.ran() && !result.excused())
            .map(result -> new CaseEvidence(result, Optional.ofNullable(byId.get(result.id()))))
            .toList());
  }

  List<CaseEvidence> failed() {
    return cases.stream().filter(CaseEvidence::failed).toList();
  }

  /** The cases with a failed check whose account of what the unit did fits. */
  List<CaseEvidence> failedWith(Predicate<String> observed) {
    return failed().stream()
        .filter(each -> each.failures.stream().map(Check::observed).anyMatch(observed))
        .toList();
  }

  /** Every observation, in failed and passed cases alike. */
  Stream<Check> observations() {
    return cases.stream().flatMap(each -> each.result.checks().stream()).filter(Check::wasObserved);
  }
}
