package orrery.reports.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Measurement;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;
import orrery.reports.summary.Fidelity;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.RigLimits;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.VerdictCounts;

/** A run for a terminal or a log. The text has no colour and ends with a line break. */
public final class ConsoleReport {
  private static final int MOST_NAMED = 3;

  private ConsoleReport() {}

  /** Every case that failed or broke. */
  static String failures(RunRecord run) {
    StringBuilder text = new StringBuilder();
    for (UnitRun each : UnitRun.of(run)) {
      for (CaseResult result : each.cases()) {
        if (result.verdict() == Verdict.FAIL || result.verdict() == Verdict.ERROR) {
          text.append(failure(each, result)).append('\n');
        }
      }
    }
    return text.toString();
  }

  /**
   * The verdict, what the rig could not test, each cause with one example, and any failure with no
   * cause.
   */
  public static String summary(RunRecord run) {
    return text(run, true);
  }

  /** The verdict of a run that stopped before its first case. It leaves the cause to the caller. */
  public static String unstarted(RunRecord run) {
    List<String> lines =
        new ArrayList<>(List.of(VerdictCounts.verdict(run) + "  No case was run."));
    run.warnings().stream().distinct().forEach(lines::add);
    return ReportWording.printable(String.join("\n", lines) + "\n");
  }

  /** Every failure, and then the summary, which needs no examples. */
  public static String whole(RunRecord run) {
    return failures(run) + text(run, false);
  }

  private static String text(RunRecord run, boolean withExamples) {
    List<UnitRun> units = UnitRun.of(run);
    VerdictCounts all = VerdictCounts.of(run.cases());
    List<String> lines = new ArrayList<>();
    lines.add(VerdictCounts.verdict(run) + "  " + all.cases() + "; " + all.observation());
    // Where a run did not pass, a caveat may be the reason.
    boolean passed = run.status() == 0;
    lines.addAll(passed ? List.of() : VerdictCounts.caveats(run));
    for (UnitRun each : units) {
      String heading = ReportWording.heading(each.unit());
      lines.add(
          units.size() == 1 ? heading : heading + ": " + VerdictCounts.of(each.cases()).cases());
      details(each).forEach(line -> lines.add("  " + line));
    }
    lines.addAll(passed ? VerdictCounts.caveats(run) : List.of());
    int number = 0;
    for (UnitRun each : units) {
      for (Cause cause : each.causes()) {
        lines.add(
            "%sCause %s of %s%s, in %s: %s"
                .formatted(
                    withExamples ? "\n" : "",
                    ++number,
                    run.causes().size(),
                    units.size() == 1 ? "" : ", on " + cause.model(),
                    ReportWording.count(cause.cases().size(), "case"),
                    cause.summary()));
        if (withExamples) {
          lines.add(failure(each, each.casesOf(cause).get(0)).stripTrailing());
        }
      }
    }
    if (withExamples) {
      lines.addAll(otherFailures(run, units));
    }
    return ReportWording.printable(String.join("\n", lines) + "\n");
  }

  /** Those with no cause, as in an old record, and how to see those that a cause stands for. */
  private static List<String> otherFailures(RunRecord run, List<UnitRun> units) {
    List<String> lines = new ArrayList<>();
    for (UnitRun each : units) {
      each.cases().stream()
          .filter(
              result ->
                  result.verdict() == Verdict.FAIL
                      && !result.excused()
                      && each.causeOf(result).isEmpty())
          .forEach(result -> lines.add("\n" + failure(each, result).stripTrailing()));
    }
    int explained = run.causes().stream().mapToInt(cause -> cause.cases().size()).sum();
    if (explained > run.causes().size()) {
      lines.add(
          "\n%s for %s. Every failure is in the report, and --all-failures prints them here."
              .formatted(
                  ReportWording.count(run.causes().size(), "cause"),
                  ReportWording.count(explained, "failed case")));
    }
    return lines;
  }

  private static String failure(UnitRun run, CaseResult result) {
    return FailureText.of(run.unit(), result, run.reference().get(result.id()));
  }

  private static List<String> details(UnitRun run) {
    List<String> lines = new ArrayList<>(RigLimits.of(run));
    run.cases().stream()
        .filter(CaseResult::excused)
        .forEach(known -> lines.add("Known deviation in " + known.id() + ": " + known.deviation()));
    Fidelity.of(run).flatMap(fidelity -> unlikeTheEmulator(run, fidelity)).ifPresent(lines::add);
    // One suite alone is run for its figures.
    if (run.suites().size() == 1) {
      run.measurements().stream()
          .filter(each -> each.found().describesUnit())
          .forEach(each -> lines.add(ReportWording.title(each.found()) + ": " + figure(each)));
    }
    return lines;
  }

  /** A failed case differs from the emulator as a matter of course, so it is not named again. */
  private static Optional<String> unlikeTheEmulator(UnitRun run, Fidelity fidelity) {
    List<String> ids =
        run.cases().stream()
            .filter(each -> each.verdict() != Verdict.FAIL && fidelity.unlike().contains(each.id()))
            .map(CaseResult::id)
            .toList();
    List<String> named = new ArrayList<>(ids.stream().limit(MOST_NAMED).toList());
    if (ids.size() > MOST_NAMED) {
      named.add(ReportWording.count(ids.size() - MOST_NAMED, "more case"));
    }
    return fidelity.total().compared() == 0
        ? Optional.empty()
        : Optional.of(
            "The emulator matched %s of the %s compared%s."
                .formatted(
                    ReportWording.number(fidelity.total().matched()),
                    ReportWording.count(fidelity.total().compared(), "check"),
                    ids.isEmpty()
                        ? ""
                        : "; without a failure, it differs in " + ReportWording.listed(named)));
  }

  private static String figure(UnitRun.Measured measured) {
    Measurement found = measured.found();
    List<String> beside = new ArrayList<>();
    if (found.limit() != null) {
      beside.add("limit: " + ReportWording.range(found.limit(), found.unit()));
    }
    if (measured.reference() != null) {
      beside.add("emulator: " + ReportWording.figure(measured.reference()));
    }
    return ReportWording.figure(found)
        + (beside.isEmpty() ? "" : "  (" + String.join("; ", beside) + ")");
  }
}
