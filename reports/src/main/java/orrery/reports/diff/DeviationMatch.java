package orrery.reports.diff;

import java.util.List;
import java.util.Optional;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.diff.RunGroup.Result;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;

/** Decides whether a finding about one case is a known deviation of either side. */
record DeviationMatch(Deviations known, List<Result> before, List<Result> after) {
  DiffFinding apply(DiffFinding finding) {
    return reason(finding).map(finding::known).orElse(finding);
  }

  private Optional<String> reason(DiffFinding finding) {
    if (finding.evidence() instanceof DiffFinding.Checks) {
      if (fails(after)) {
        return ofFailures(after);
      }
      if (finding.kind() == Kind.FIXED) {
        return ofFailures(before).map(why -> "gone away: " + why);
      }
    }
    return finding.kind().isDifference()
        ? after.stream()
            .flatMap(each -> known.ofWholeCase(each.unit(), each.result()).stream())
            .findFirst()
        : Optional.empty();
  }

  private static boolean fails(List<Result> side) {
    return side.stream().anyMatch(each -> each.result().verdict() == Verdict.FAIL);
  }

  /** The reason, if every run that failed did so in a way listed now or when it was run. */
  private Optional<String> ofFailures(List<Result> side) {
    List<CaseResult> failed =
        side.stream()
            .filter(each -> each.result().verdict() == Verdict.FAIL)
            .map(each -> known.apply(each.unit(), each.result()))
            .toList();
    return failed.stream().allMatch(CaseResult::excused)
        ? failed.stream().map(CaseResult::deviation).findFirst()
        : Optional.empty();
  }
}
