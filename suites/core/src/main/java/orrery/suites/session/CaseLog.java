package orrery.suites.session;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.suites.link.Guard;

/** What one case has written down. */
final class CaseLog {
  final List<Check> checks = new ArrayList<>();
  final List<Reading> readings = new ArrayList<>();
  final List<Measurement> measurements = new ArrayList<>();

  private final Guard guard;
  private final PhotoBudget photos;
  // For each failed check, by its index: how often the unit had been heard by then.
  private final Map<Integer, Long> heardBefore = new HashMap<>();

  CaseLog(Guard guard, PhotoBudget photos) {
    this.guard = guard;
    this.photos = photos;
  }

  void add(Check check) {
    if (check.verdict() == Verdict.FAIL) {
      heardBefore.put(checks.size(), guard.answers());
    }
    checks.add(photos.fit(check));
  }

  boolean has(Verdict verdict) {
    return checks.stream().anyMatch(check -> check.verdict() == verdict);
  }

  Verdict verdict() {
    if (has(Verdict.FAIL)) {
      return Verdict.FAIL;
    }
    if (has(Verdict.UNOBSERVED) || checks.isEmpty()) {
      return Verdict.UNOBSERVED;
    }
    return readings.isEmpty() && has(Verdict.PASS) ? Verdict.PASS : Verdict.RECORDED;
  }

  /** After a rig fault, a failed check stands only if the unit was still heard after it. */
  void discountAfterLastAnswer() {
    heardBefore.forEach(
        (index, answers) -> {
          if (answers == guard.answers()) {
            checks.set(index, checks.get(index).withVerdict(Verdict.ERROR));
          }
        });
  }
}
