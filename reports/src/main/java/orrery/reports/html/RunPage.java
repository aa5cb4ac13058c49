package orrery.reports.html;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.summary.Coverage;
import orrery.reports.summary.Fidelity;
import orrery.reports.summary.Tally;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.Words;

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
      String caseCount,
      List<Share> verdicts,
      String observedShare,
      String observation,
      List<Share> observed,
      String clauseCount,
      List<Share> clauseStates,
      String matchedShare,
      List<Share> matched,
      List<Failure> failures,
      boolean several,
      List<UnitView> units,
      List<Fact> facts) {}

  /** A failure, unfolded if it is among the first. */
  record Failure(boolean unfolded, CaseView view) {}

  public static String render(RunRecord run) {
    return Pages.text("run", view(run));
  }

  public static void write(RunRecord run, OutputStream out) throws IOException {
    Pages.fill("run", view(run), out);
  }

  private static View view(RunRecord run) {
    Tally tally = Tally.of(run.cases());
    List<UnitRun> runs = UnitRun.of(run);
    List<UnitView> units = runs.stream().map(UnitView::of).toList();
    List<Failure> failures = new ArrayList<>();
    units.stream()
        .flatMap(unit -> unit.failures().stream())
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
        Tally.verdict(run),
        run.status() == 0 ? "pass" : run.status() == 1 ? "fail" : "error",
        run.units().isEmpty()
            ? "No unit"
            : run.units().stream().map(Unit::model).collect(Collectors.joining(", ")),
        subtitle(run),
        Tally.caveats(run),
        Words.count(run.cases().size(), "case"),
        Share.verdicts(tally),
        Words.percent(tally.observed(), tally.checks()),
        tally.observation(),
        Share.bar(
            Stream.of(
                new Share("observed", "checks observed", tally.observed()),
                new Share("unobserved", "unobserved", tally.checks() - tally.observed()))),
        Words.count(clauses.size(), "clause"),
        CoverageView.bar(clauses),
        compared == 0 ? "" : Words.percent(matched, compared),
        Share.bar(
            Stream.of(
                new Share("same", "checks matched", matched),
                new Share("error", "differ", compared - matched))),
        failures,
        units.size() > 1,
        units,
        Fact.list(
            "Started", run.started(),
            "Took", run.durationMs() == 0 ? "" : Words.micros(run.durationMs() * 1000),
            "Host",
                String.join(
                    ", ",
                    host.name(),
                    host.system(),
                    "Java " + host.java(),
                    Words.count(host.processors(), "processor")),
            "Seed", String.valueOf(run.seed()),
            "Orrery", run.tool()));
  }

  private static String subtitle(RunRecord run) {
    List<String> parts = new ArrayList<>();
    for (Unit unit : run.units()) {
      parts.add(unit.rig().real() ? Words.rig(unit) : "on the emulator; no real module was tested");
      if (run.units().size() == 1 && !unit.version().isEmpty()) {
        parts.add("firmware " + unit.version());
      }
    }
    parts.add(run.started().replaceFirst("T(\\d\\d:\\d\\d).*Z", " $1 UTC"));
    return parts.stream().distinct().collect(Collectors.joining(" · "));
  }
}
