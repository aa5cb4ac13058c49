package orrery.reports.html;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.record.Cause;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.Coverage;
import orrery.reports.summary.Fidelity;
import orrery.reports.summary.PageAnchors;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.RigLimits;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.VerdictCounts;

/** A run as one page that needs no other file and no network. */
public final class RunPage {
  /** Found at the start of every such page. */
  public static final String MARK = "<meta name=\"generator\" content=\"orrery run\">";

  private static final int MOST_UNFOLDED = 5;

  private RunPage() {}

  /** The whole page. */
  record View(
      String verdict,
      String tone,
      String title,
      String subtitle,
      List<String> caveats,
      String causeCount,
      List<CauseView> causes,
      List<String> limits,
      String caseCount,
      List<BarSegment> verdicts,
      String observation,
      String unusedSenses,
      boolean anySkipped,
      List<BarSegment> observed,
      String clauseCount,
      List<BarSegment> clauseStates,
      String matchedShare,
      List<BarSegment> matched,
      List<Failure> failures,
      boolean several,
      List<UnitView> units,
      List<LabelledValue> facts) {}

  /** A failure that stands under no cause, unfolded if it is among the first. */
  record Failure(boolean unfolded, CaseView view) {}

  public static String render(RunRecord run) {
    StringWriter page = new StringWriter();
    PageTemplates.fill("run", view(run), page);
    return page.toString();
  }

  public static void write(RunRecord run, OutputStream out) throws IOException {
    PageTemplates.fill("run", view(run), out);
  }

  private static View view(RunRecord run) {
    VerdictCounts tally = VerdictCounts.of(run.cases());
    List<UnitRun> runs = UnitRun.of(run);
    List<UnitView> units = runs.stream().map(UnitView::of).toList();
    List<CauseView> causes = new ArrayList<>();
    Set<String> explained = new HashSet<>();
    for (int i = 0; i < runs.size(); i++) {
      for (Cause cause : runs.get(i).causes()) {
        causes.add(
            CauseView.of(causes.size() + 1, cause, runs.size() > 1, units.get(i).failures()));
        runs.get(i).casesOf(cause).forEach(each -> explained.add(PageAnchors.of(each)));
      }
    }
    List<Failure> failures = new ArrayList<>();
    units.stream()
        .flatMap(unit -> unit.failures().stream())
        .filter(failure -> !explained.contains(failure.anchor()))
        .sorted(Comparator.comparing(failure -> failure.verdict().equals("known")))
        .forEach(failure -> failures.add(new Failure(failures.size() < MOST_UNFOLDED, failure)));
    List<Coverage.Entry> clauses =
        runs.stream().flatMap(each -> Coverage.of(each).stream()).toList();
    List<Fidelity.Score> scores =
        runs.stream().flatMap(each -> Fidelity.of(each).stream()).map(Fidelity::total).toList();
    int compared = scores.stream().mapToInt(Fidelity.Score::compared).sum();
    int matched = scores.stream().mapToInt(Fidelity.Score::matched).sum();
    RunRecord.Host host = run.host();
    return new View(
        VerdictCounts.verdict(run),
        run.status() == 0 ? "pass" : run.status() == 1 ? "fail" : "error",
        run.units().isEmpty()
            ? "No unit"
            : run.units().stream().map(Unit::model).collect(Collectors.joining(", ")),
        subtitle(run),
        VerdictCounts.caveats(run),
        ReportWording.count(causes.size(), "cause")
            + " for "
            + ReportWording.count(explained.size(), "failed case"),
        causes,
        runs.size() == 1 ? RigLimits.of(runs.get(0)) : List.of(),
        ReportWording.count(run.cases().size(), "case"),
        BarSegment.verdicts(tally),
        ReportWording.number(tally.observed())
            + " of "
            + ReportWording.count(tally.checks(), "check"),
        unusedSenses(run),
        tally.count(Verdict.SKIPPED) > 0,
        BarSegment.bar(
            Stream.of(
                new BarSegment("observed", "checks observed", tally.observed()),
                new BarSegment("unobserved", "unobserved", tally.checks() - tally.observed()))),
        ReportWording.count(clauses.size(), "clause"),
        CoverageView.bar(clauses),
        compared == 0 ? "" : ReportWording.percent(matched, compared),
        BarSegment.bar(
            Stream.of(
                new BarSegment("same", "checks matched", matched),
                new BarSegment("error", "differ", compared - matched))),
        failures,
        units.size() > 1,
        units,
        LabelledValue.list(
            "Started", run.started(),
            "Took", run.durationMs() == 0 ? "" : ReportWording.micros(run.durationMs() * 1000),
            "Host",
                String.join(
                    ", ",
                    host.name(),
                    host.system(),
                    "Java " + host.java(),
                    ReportWording.count(host.processors(), "processor")),
            "Seed", String.valueOf(run.seed()),
            "Orrery", run.tool()));
  }

  /** That every check was observed says nothing of the parts for which there was no check. */
  private static String unusedSenses(RunRecord run) {
    Set<Sense> used =
        run.cases().stream()
            .flatMap(each -> each.checks().stream())
            .map(Check::sense)
            .collect(Collectors.toSet());
    return ReportWording.listed(
        Stream.of(Sense.SCREEN, Sense.BACKLIGHT, Sense.GPO, Sense.REPLY)
            .filter(sense -> !used.contains(sense))
            .map(RigLimits::part)
            .toList());
  }

  private static String subtitle(RunRecord run) {
    List<String> parts = new ArrayList<>();
    for (Unit unit : run.units()) {
      parts.add(
          unit.rig().real()
              ? ReportWording.rig(unit)
              : "on the emulator; no real module was tested");
      parts.add(unit.rig().adapter());
      if (run.units().size() == 1 && !unit.version().isEmpty()) {
        parts.add("firmware " + unit.version());
      }
    }
    parts.add(run.started().replaceFirst("T(\\d\\d:\\d\\d).*Z", " $1 UTC"));
    return parts.stream()
        .filter(part -> !part.isEmpty())
        .distinct()
        .collect(Collectors.joining(" · "));
  }
}
