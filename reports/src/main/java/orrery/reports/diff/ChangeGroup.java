package orrery.reports.diff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.summary.CommonFactors;
import orrery.reports.summary.ReportWording;

/**
 * Differences that have one cause.
 *
 * @param cause a sentence without its full stop; empty for the differences that share nothing
 * @param findings the clearest first
 */
public record ChangeGroup(String cause, List<DiffFinding> findings) {
  /**
   * Groups some of a comparison's findings: by the cause that a run found for the failure, or else
   * by what the changed cases share and the unchanged ones lack. The rest come last.
   */
  public static List<ChangeGroup> of(Comparison comparison, List<DiffFinding> findings) {
    Map<String, List<DiffFinding>> byCause = new LinkedHashMap<>();
    List<DiffFinding> rest = new ArrayList<>();
    for (DiffFinding finding : findings) {
      cause(comparison, finding)
          .map(cause -> (finding.kind() == Kind.FIXED ? "no longer so: " : "") + cause.summary())
          .map(summary -> byCause.computeIfAbsent(summary, key -> new ArrayList<>()))
          .orElse(rest)
          .add(finding);
    }
    List<ChangeGroup> groups = new ArrayList<>();
    Comparator<DiffFinding> clearest =
        Comparator.comparingInt(
            finding -> cause(comparison, finding).orElseThrow().cases().indexOf(finding.subject()));
    byCause.forEach(
        (summary, members) ->
            groups.add(new ChangeGroup(summary, members.stream().sorted(clearest).toList())));
    for (String model : rest.stream().map(DiffFinding::model).distinct().toList()) {
      groups.addAll(guesses(comparison, model, rest));
    }
    groups.forEach(group -> rest.removeAll(group.findings()));
    groups.sort(Comparator.comparingInt(group -> -group.findings().size()));
    if (!rest.isEmpty()) {
      groups.add(new ChangeGroup("", rest));
    }
    return groups;
  }

  private static Optional<Cause> cause(Comparison comparison, DiffFinding finding) {
    RunGroup failing = finding.kind() == Kind.FIXED ? comparison.before() : comparison.after();
    return failing.runs().stream()
        .flatMap(run -> run.causes().stream())
        .filter(cause -> failing.models().size() == 1 || cause.model().equals(finding.model()))
        .filter(cause -> cause.cases().contains(finding.subject()))
        .findFirst();
  }

  private static List<ChangeGroup> guesses(
      Comparison comparison, String model, List<DiffFinding> rest) {
    Map<String, List<RunGroup.Result>> results = comparison.after().results(model);
    List<ChangeGroup> groups = new ArrayList<>();
    for (CommonFactors.Group group :
        CommonFactors.group(
            cases(rest, model, results), cases(comparison.of(Kind.SAME), model, results))) {
      List<String> ids = group.cases().stream().map(CaseResult::id).toList();
      if (ids.size() > Math.max(1, group.exceptions())) {
        groups.add(
            new ChangeGroup(
                "%s may have changed (a guess: %s use it, against %s)"
                    .formatted(
                        group.subject(),
                        ReportWording.count(ids.size(), "changed case"),
                        group.exceptions() == 0
                            ? "no unchanged one"
                            : group.exceptions() + " unchanged"),
                rest.stream()
                    .filter(each -> each.model().equals(model) && ids.contains(each.subject()))
                    .toList()));
      }
    }
    return groups;
  }

  private static List<CaseResult> cases(
      List<DiffFinding> findings, String model, Map<String, List<RunGroup.Result>> results) {
    return findings.stream()
        .filter(each -> each.model().equals(model))
        .flatMap(each -> results.getOrDefault(each.subject(), List.of()).stream().limit(1))
        .map(RunGroup.Result::result)
        .toList();
  }
}
