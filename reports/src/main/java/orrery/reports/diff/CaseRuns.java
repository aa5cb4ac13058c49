package orrery.reports.diff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import orrery.reports.diff.RunGroup.Result;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;

/** The results of one side's runs of a case, and the checks of those that ran by step. */
record CaseRuns(String name, List<Result> all, List<Result> ran, Map<String, List<Check>> steps) {
  private static final int LONGEST_SUMMARY = 90;

  static CaseRuns of(String name, List<Result> all) {
    List<Result> ran = all.stream().filter(each -> each.result().ran()).toList();
    Map<String, List<Check>> steps = new LinkedHashMap<>();
    for (Result each : ran) {
      CheckPairs.of(each.result())
          .forEach((key, check) -> steps.computeIfAbsent(key, k -> new ArrayList<>()).add(check));
    }
    return new CaseRuns(name, all, ran, steps);
  }

  List<Check> observed(String key) {
    return steps.getOrDefault(key, List.of()).stream().filter(Check::wasObserved).toList();
  }

  Map<String, String> readings() {
    return UnitRun.readings(ran.stream().map(Result::result).toList());
  }

  double failing() {
    return ran.stream().filter(each -> each.result().verdict() == Verdict.FAIL).count()
        / (double) ran.size();
  }

  /** Whether it would have noted this failure, had it happened. */
  boolean wouldHaveSeen(Check failure) {
    return ran.stream()
        .anyMatch(
            each ->
                CheckPairs.ranThrough(each.result())
                    && each.unit().rig().senses().contains(failure.sense()));
  }

  String verdicts() {
    return all.isEmpty()
        ? "no such case"
        : tallied(
            all.stream().map(each -> each.result().verdict().toString()).toList(), all.size());
  }

  /** The verdicts, and what was done at the first step that differs or else the readings taken. */
  String summary(Optional<String> did) {
    String readings = String.join(", ", readings().values());
    String prefix = verdicts().equals(Verdict.RECORDED.toString()) ? "" : verdicts() + ": ";
    return did.map(
            text ->
                prefix
                    + ReportWording.shortened(
                        text.contains("\n")
                            ? text.replaceAll("\\|\n\\|", "|").replaceAll(" +", " ")
                            : text,
                        LONGEST_SUMMARY))
        .orElse(readings.isEmpty() ? verdicts() : prefix + readings);
  }

  /** What the units did at a step, and in how many runs unless in all. */
  String words(List<Check> checks) {
    return checks.isEmpty()
        ? "no such failure"
        : tallied(
            checks.stream().map(check -> ReportWording.observed(CheckPairs.did(check))).toList(),
            ran.size());
  }

  private static String tallied(List<String> values, int runs) {
    Map<String, Long> counts =
        values.stream()
            .collect(
                Collectors.groupingBy(value -> value, LinkedHashMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .map(
            each ->
                each.getKey()
                    + (each.getValue() == runs
                        ? ""
                        : " in " + each.getValue() + " of " + runs + " runs"))
        .collect(Collectors.joining("; "));
  }
}
