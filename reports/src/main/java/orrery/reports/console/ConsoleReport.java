package orrery.reports.console;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.Fidelity;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.VerdictCounts;

/** A run for a terminal or a log. The text has no colour and ends with a line break. */
public final class ConsoleReport {
  private static final int MOST_NAMED = 10;

  private ConsoleReport() {}

  /** A case that failed or broke, beside the emulator's result for it if there is one. */
  public static String failure(Unit unit, CaseResult result, @Nullable CaseResult reference) {
    return FailureText.of(unit, result, reference);
  }

  /** Every case that failed or broke, as a run prints them while it goes. */
  public static String failures(RunRecord run) {
    StringBuilder text = new StringBuilder();
    for (UnitRun each : UnitRun.of(run)) {
      for (CaseResult result : each.cases()) {
        if (result.verdict() == Verdict.FAIL || result.verdict() == Verdict.ERROR) {
          text.append(failure(each.unit(), result, each.reference().get(result.id()))).append('\n');
        }
      }
    }
    return text.toString();
  }

  /** What each unit came to, and last the verdict. Several units get less detail each. */
  public static String summary(RunRecord run) {
    List<String> lines = new ArrayList<>();
    for (UnitRun each : UnitRun.of(run)) {
      lines.add(ReportWording.heading(each.unit()));
      counts(each).forEach(line -> lines.add("  " + line));
      if (run.units().size() == 1) {
        findings(each).forEach(line -> lines.add("  " + line));
      }
      Fidelity.of(each).ifPresent(fidelity -> lines.addAll(fidelity(fidelity)));
      lines.add("");
    }
    lines.addAll(VerdictCounts.caveats(run));
    VerdictCounts all = VerdictCounts.of(run.cases());
    lines.add(VerdictCounts.verdict(run) + "  " + all.cases() + "; " + all.observation());
    return ReportWording.printable(String.join("\n", lines) + "\n");
  }

  private static List<String> counts(UnitRun run) {
    List<String> lines = new ArrayList<>();
    VerdictCounts tally = VerdictCounts.of(run.cases());
    lines.add(tally.cases());
    String unseen = run.unobserved();
    lines.add(tally.observation() + (unseen.isEmpty() ? "" : "; not observed: " + unseen));
    run.skipped().forEach((why, count) -> lines.add(count + " skipped: " + why));
    run.cases().stream()
        .filter(CaseResult::excused)
        .forEach(known -> lines.add("known deviation " + known.id() + ": " + known.deviation()));
    if (run.unit().rig().real()) {
      lines.add(
          ReportWording.count(run.unit().memoryWrites(), "write") + " to non-volatile memory");
    }
    return lines;
  }

  private static List<String> findings(UnitRun run) {
    List<String> lines = new ArrayList<>();
    Map<String, String> emulator = UnitRun.readings(run.reference().values());
    Map<String, String> readings = new LinkedHashMap<>();
    UnitRun.readings(run.cases())
        .forEach(
            (clause, taken) -> {
              String other = emulator.getOrDefault(clause, taken);
              readings.put(
                  clause, taken + (other.equals(taken) ? "" : "  (emulator: " + other + ")"));
            });
    table("Readings of open clauses", readings, lines);
    Map<String, String> figures = new LinkedHashMap<>();
    run.measurements()
        .forEach(each -> figures.put(ReportWording.title(each.found()), figure(each)));
    table("Measurements", figures, lines);
    return lines;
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

  private static void table(String title, Map<String, String> rows, List<String> lines) {
    if (!rows.isEmpty()) {
      int width = rows.keySet().stream().mapToInt(String::length).max().orElseThrow() + 2;
      lines.add(title);
      rows.forEach(
          (name, value) -> lines.add("  " + name + " ".repeat(width - name.length()) + value));
    }
  }

  private static List<String> fidelity(Fidelity fidelity) {
    List<String> lines = new ArrayList<>(List.of("  " + fidelity.sentence()));
    fidelity.unlike().stream().limit(MOST_NAMED).forEach(id -> lines.add("    differs in " + id));
    if (fidelity.unlike().size() > MOST_NAMED) {
      lines.add(
          "    ... and " + ReportWording.count(fidelity.unlike().size() - MOST_NAMED, "more case"));
    }
    return lines;
  }
}
