package orrery.reports.summary;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;

/** How many cases came to each verdict, and how many of their checks were observed. */
public record VerdictCounts(
    Map<Verdict, Integer> verdicts, int deviations, int checks, int observed) {
  public static VerdictCounts of(List<CaseResult> cases) {
    Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
    int deviations = 0;
    int checks = 0;
    int observed = 0;
    for (CaseResult result : cases) {
      if (result.excused()) {
        deviations++;
      } else {
        verdicts.merge(result.verdict(), 1, Integer::sum);
      }
      checks += result.checks().size();
      observed += (int) result.checks().stream().filter(Check::wasObserved).count();
    }
    return new VerdictCounts(verdicts, deviations, checks, observed);
  }

  /** {@code PASS}, {@code FAIL} or {@code NO VERDICT}, as the exit status has it. */
  public static String verdict(RunRecord run) {
    return switch (run.status()) {
      case 0 -> "PASS";
      case 1 -> "FAIL";
      default -> "NO VERDICT";
    };
  }

  /** All that a reader must know before trusting a run's verdict. */
  public static List<String> caveats(RunRecord run) {
    List<String> caveats = new ArrayList<>();
    if (!run.complete()) {
      caveats.add("This run is incomplete: it ended before its last case.");
    }
    caveats.add(run.stopped());
    run.units()
        .forEach(
            unit ->
                caveats.add(
                    unit.mismatch()
                        + (unit.deviation().isEmpty()
                            ? ""
                            : " This is a known deviation: " + unit.deviation())));
    run.units().forEach(unit -> unit.findings().forEach(finding -> caveats.add(finding.text())));
    if (of(run.cases()).observed() == 0) {
      caveats.add("Nothing was observed.");
    }
    caveats.addAll(run.warnings());
    return caveats.stream().filter(caveat -> !caveat.isEmpty()).distinct().toList();
  }

  /** A stand-in case for a run that ended badly with no case to blame, so that tools see it. */
  public static Optional<CaseResult> wholeRun(RunRecord run) {
    Verdict verdict = run.status() == 1 ? Verdict.FAIL : Verdict.ERROR;
    if (run.status() == 0 || of(run.cases()).count(verdict) > 0) {
      return Optional.empty();
    }
    String why = String.join(" ", caveats(run));
    return Optional.of(
        new CaseResult(
            "run/verdict",
            "",
            verdict,
            why,
            "",
            List.of(),
            "",
            "",
            0,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            ""));
  }

  /** Cases with this verdict; known deviations are not among the failures. */
  public int count(Verdict verdict) {
    return verdicts.getOrDefault(verdict, 0);
  }

  /** Such as {@code 12 cases: 9 pass, 1 fail, 2 unobserved}. */
  public String cases() {
    List<String> parts = new ArrayList<>();
    verdicts.forEach((verdict, count) -> parts.add(ReportWording.number(count) + " " + verdict));
    if (deviations > 0) {
      parts.add(ReportWording.count(deviations, "known deviation"));
    }
    int all = deviations + verdicts.values().stream().mapToInt(Integer::intValue).sum();
    return ReportWording.count(all, "case") + (all == 0 ? "" : ": " + String.join(", ", parts));
  }

  /** Such as {@code 30 of 40 checks observed (75%)}. */
  public String observation() {
    return "%s of %s observed (%s)"
        .formatted(
            ReportWording.number(observed),
            ReportWording.count(checks, "check"),
            ReportWording.percent(observed, checks));
  }
}
