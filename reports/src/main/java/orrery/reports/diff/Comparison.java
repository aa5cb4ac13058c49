package orrery.reports.diff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.diff.RunGroup.Result;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.summary.UnitRun;

/**
 * What differs between two sides: what the units did, and not only their verdicts.
 *
 * @param findings one for each case and each measurement, those that are the same included
 * @param warnings reasons to read the findings with care
 */
public record Comparison(
    RunGroup before, RunGroup after, List<DiffFinding> findings, List<String> warnings) {
  /** Compares two runs, or two batches of runs. */
  public static Comparison of(List<RunRecord> before, List<RunRecord> after) {
    return of(new RunGroup("before", before), new RunGroup("after", after), Deviations.NONE);
  }

  /**
   * Compares two sides. If each has one model, they are compared whatever the models are; otherwise
   * each model is compared with itself.
   */
  public static Comparison of(RunGroup before, RunGroup after, Deviations known) {
    boolean single = before.models().size() == 1 && after.models().size() == 1;
    Set<String> models = new LinkedHashSet<>(after.models());
    models.addAll(single ? List.of() : before.models());
    List<DiffFinding> findings = new ArrayList<>();
    MeasurementComparison measurements = new MeasurementComparison();
    Set<String> warnings = new LinkedHashSet<>(Comparability.warnings(before, after));
    Map<List<String>, DeviationMatch> excuses = new HashMap<>();
    for (String model : models) {
      String earlierModel = single ? before.models().get(0) : model;
      Map<String, List<Result>> was = before.results(earlierModel);
      Map<String, List<Result>> now = after.results(model);
      Comparability.mismatch(before, earlierModel, after, model, known).ifPresent(findings::add);
      Set<String> ids = new LinkedHashSet<>(now.keySet());
      ids.addAll(was.keySet());
      for (String id : ids) {
        DeviationMatch sides =
            new DeviationMatch(
                known, was.getOrDefault(id, List.of()), now.getOrDefault(id, List.of()));
        excuses.put(List.of(model, id), sides);
        CaseComparison.of(model, id, sides.before(), sides.after()).ifPresent(findings::add);
        measurements.add(model, sides.before(), sides.after());
      }
    }
    findings.addAll(measurements.findings());
    findings.replaceAll(
        finding ->
            Optional.ofNullable(excuses.get(List.of(finding.model(), finding.evidence().caseId())))
                .map(excuse -> excuse.apply(finding))
                .orElse(finding));
    findings.sort(Comparator.comparing(DiffFinding::kind));
    for (RunRecord run : after.runs()) {
      UnitRun.of(run)
          .forEach(each -> warnings.addAll(known.gone(each.unit(), unchanged(each, findings))));
    }
    return new Comparison(before, after, List.copyOf(findings), List.copyOf(warnings));
  }

  /** A case that differs between the sides may pass on both, and is then still a deviation. */
  private static List<CaseResult> unchanged(UnitRun run, List<DiffFinding> findings) {
    Set<String> changed =
        findings.stream()
            .filter(finding -> finding.kind().isDifference() && finding.kind() != Kind.FIXED)
            .map(finding -> finding.evidence().caseId())
            .collect(Collectors.toSet());
    return run.cases().stream().filter(result -> !changed.contains(result.id())).toList();
  }

  /** The differences that no known deviation accounts for. */
  public List<DiffFinding> differences() {
    return findings.stream().filter(DiffFinding::counts).toList();
  }

  /** The findings of one kind, without the known deviations. */
  public List<DiffFinding> of(Kind kind) {
    return findings.stream()
        .filter(each -> each.kind() == kind && each.deviation().isEmpty())
        .toList();
  }

  /** The findings that are known deviations. */
  public List<DiffFinding> known() {
    return findings.stream().filter(each -> !each.deviation().isEmpty()).toList();
  }

  /** How many checks, readings and measurements both sides observed. */
  public int compared() {
    return findings.stream().mapToInt(finding -> finding.evidence().compared()).sum();
  }

  /** The exit status: 0 no difference, 1 they differ, 3 nothing comparable or a run cut short. */
  public int status() {
    if (!differences().isEmpty()) {
      return 1;
    }
    boolean whole =
        Stream.of(before, after)
            .flatMap(side -> side.runs().stream())
            .allMatch(Comparability::isWhole);
    return compared() > 0 && whole ? 0 : 3;
  }
}
