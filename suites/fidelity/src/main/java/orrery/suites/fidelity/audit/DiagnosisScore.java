package orrery.suites.fidelity.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import orrery.fixtures.fault.Suspect;
import orrery.reports.record.Cause;
import orrery.reports.summary.ReportWording;

/**
 * How well diagnosis did in an audit.
 *
 * @param sampled whether {@code singles} are only some of the faults that fail a unit
 */
public record DiagnosisScore(
    List<DiagnosisAudit.Single> singles, List<DiagnosisAudit.Finding> pairs, boolean sampled) {
  /** Each wrong diagnosis with its causes, and then the three shares. */
  public String inWords() {
    List<String> lines = new ArrayList<>();
    singles.stream()
        .map(DiagnosisAudit.Single::found)
        .filter(each -> !each.isRight())
        .forEach(each -> lines.add(miss(each, "")));
    singles.stream()
        .map(DiagnosisAudit.Single::withheld)
        .filter(each -> !each.leadsRightly())
        .forEach(each -> lines.add(miss(each, ", with that fault withheld,")));
    pairs.stream().filter(each -> !each.isRight()).forEach(each -> lines.add(miss(each, "")));
    lines.add(
        "%sDiagnosis with all senses, of %s that fail a case in a whole run%s"
            .formatted(
                lines.isEmpty() ? "" : "\n",
                ReportWording.count(singles.size(), "fault"),
                sampled ? " (a seeded sample; --diagnose all takes every one)" : ""));
    lines.add(
        share(
            singles,
            each -> each.found().isRight(),
            "give exactly one cause, which names the right command or part"));
    lines.add(
        share(
            singles,
            each -> each.withheld().leadsRightly(),
            "are named by the first cause when the emulator may not try that fault"));
    if (!pairs.isEmpty()) {
      lines.add(
          share(
              pairs,
              DiagnosisAudit.Finding::isRight,
              "seeded pairs of unrelated faults give two causes, one naming each"));
    }
    return String.join("\n", lines);
  }

  private static <T> String share(List<T> all, Predicate<T> right, String what) {
    long count = all.stream().filter(right).count();
    return "  %s of %s (%s) %s"
        .formatted(count, all.size(), ReportWording.percent(count, all.size()), what);
  }

  private static String miss(DiagnosisAudit.Finding finding, String condition) {
    return "%s %s%s is diagnosed as%s"
        .formatted(
            finding.model(),
            finding.faults().stream().map(Suspect::name).collect(Collectors.joining(" with ")),
            condition,
            finding.causes().isEmpty()
                ? " nothing"
                : finding.causes().stream()
                    .map(Cause::summary)
                    .collect(Collectors.joining("\n  ", "\n  ", "")));
  }
}
