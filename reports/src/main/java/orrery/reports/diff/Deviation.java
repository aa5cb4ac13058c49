package orrery.reports.diff;

import java.util.List;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

/**
 * One entry of a file of known deviations.
 *
 * @param firmware the version bytes in hex that it holds for; none for any version
 * @param failures the ways in which the case is known to fail; none for any way at all
 */
record Deviation(
    String place,
    String model,
    List<String> firmware,
    String caseId,
    String reason,
    List<Failure> failures) {
  /** A step that fails, and what the unit does there; empty for anything. */
  record Failure(String step, String observed) {
    /** What tells which unit this is would not hold for the next one. */
    static Failure of(Check check) {
      return new Failure(check.step(), check.identity() ? "" : check.observed());
    }

    boolean covers(Check check) {
      return isAt(check) && (observed.isEmpty() || observed.equals(check.observed()));
    }

    boolean isAt(Check check) {
      return step.equals(check.step());
    }
  }

  static List<Check> failed(CaseResult result) {
    return result.checks().stream().filter(check -> check.verdict() == Verdict.FAIL).toList();
  }

  boolean isAbout(Unit unit, String id) {
    return caseId.equalsIgnoreCase(id)
        && model.equalsIgnoreCase(unit.model())
        && (firmware.isEmpty() || firmware.contains(unit.version()));
  }

  /** Whether it accepts that a unit does this at some step of a case. */
  boolean accepts(Unit unit, String id, String observed) {
    return isAbout(unit, id)
        && (failures.isEmpty()
            || failures.stream()
                .anyMatch(each -> each.observed().isEmpty() || each.observed().equals(observed)));
  }

  boolean covers(Check check) {
    return failures.isEmpty() || failures.stream().anyMatch(failure -> failure.covers(check));
  }

  /** Whether the rig looked where the deviation was, and it was not there. */
  boolean isGoneFrom(CaseResult result) {
    if (!result.ran() || result.verdict() == Verdict.FAIL) {
      return false;
    }
    if (failures.isEmpty()) {
      // It may be listed for a reading or a figure, which only a comparison can show.
      return result.verdict() == Verdict.PASS && result.measurements().isEmpty();
    }
    return result.checks().stream()
        .noneMatch(
            check ->
                !check.wasObserved() && failures.stream().anyMatch(failure -> failure.isAt(check)));
  }
}
