package orrery.reports.html;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.clause.Clause;
import orrery.reports.picture.MeasurementPlots;
import orrery.reports.picture.ScreenPane;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.reports.summary.Coverage;
import orrery.reports.summary.Fidelity;
import orrery.reports.summary.PageAnchors;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.VerdictCounts;

/** One unit's part of the page. */
record UnitView(
    String model,
    String manual,
    String rig,
    String side,
    List<LabelledValue> facts,
    List<BarSegment> verdicts,
    String observation,
    String fidelity,
    List<Link> unlike,
    List<Figure> measurements,
    List<ScreenPane> plots,
    List<Open> readings,
    List<BarSegment> clauseStates,
    List<CoverageView> chapters,
    List<Link> byPerson,
    List<LabelledValue> skipped,
    List<LabelledValue> assumptions,
    List<Suite> suites,
    List<CaseView> failures) {

  /** A link to a case, and a remark. */
  record Link(String anchor, String id, String remark) {}

  /** A measurement. */
  record Figure(
      String anchor,
      String name,
      String value,
      String interval,
      String emulator,
      String limit,
      int trials,
      String note) {}

  /** An open clause, and the reading taken. */
  record Open(
      String section, String id, String question, String taken, String meaning, String emulator) {}

  /** A suite's cases, but for those shown as failures. */
  record Suite(String name, List<BarSegment> bar, List<CaseView> cases) {}

  static UnitView of(UnitRun run) {
    Unit unit = run.unit();
    VerdictCounts tally = VerdictCounts.of(run.cases());
    Optional<Fidelity> fidelity = Fidelity.of(run);
    Set<String> unlike = new HashSet<>(fidelity.map(Fidelity::unlike).orElse(List.of()));
    Function<CaseResult, CaseView> view =
        result -> CaseView.of(run, result, unlike.contains(result.id()));
    return new UnitView(
        unit.model(),
        unit.manual(),
        ReportWording.rig(unit),
        ReportWording.side(unit),
        facts(run),
        BarSegment.verdicts(tally),
        tally.observation(),
        fidelity.map(Fidelity::sentence).orElse(""),
        run.cases().stream()
            .filter(result -> unlike.contains(result.id()))
            .map(
                result ->
                    new Link(PageAnchors.of(result), result.id(), result.verdict().toString()))
            .toList(),
        run.measurements().stream().map(UnitView::figure).toList(),
        plots(run),
        readings(run),
        CoverageView.bar(Coverage.of(run)),
        CoverageView.of(run, fidelity.map(Fidelity::clauses).orElse(Map.of())),
        run.cases().stream().flatMap(UnitView::byPerson).toList(),
        run.skipped().entrySet().stream()
            .map(
                each ->
                    new LabelledValue(ReportWording.count(each.getValue(), "case"), each.getKey()))
            .toList(),
        new TreeMap<>(unit.assumptions())
            .entrySet().stream()
                .map(each -> new LabelledValue(each.getKey(), each.getValue()))
                .toList(),
        suites(run, view),
        run.cases().stream().filter(CaseView::needsAttention).map(view).toList());
  }

  private static List<LabelledValue> facts(UnitRun run) {
    Unit unit = run.unit();
    Unit.RigFacts rig = unit.rig();
    return LabelledValue.list(
        "Manual", unit.manual(),
        "Type", unit.type(),
        "Firmware", unit.version(),
        "Serial number or stored data", unit.serialNumber(),
        "Rig", ReportWording.rig(unit),
        "Adapter", rig.adapter(),
        "Senses",
            rig.senses().isEmpty()
                ? "none"
                : rig.senses().stream().map(Sense::toString).collect(Collectors.joining(", ")),
        "Checks not observed", run.unobserved(),
        "Controls", String.join(", ", rig.controls()),
        "Writes to non-volatile memory", ReportWording.number(unit.memoryWrites()));
  }

  private static Figure figure(UnitRun.Measured measured) {
    Measurement found = measured.found();
    return new Figure(
        PageAnchors.of(measured.result()),
        ReportWording.title(found),
        ReportWording.figure(found),
        ReportWording.range(found.interval(), found.unit()),
        measured.reference() == null ? "" : ReportWording.figure(measured.reference()),
        ReportWording.range(found.limit(), found.unit()),
        found.trials(),
        found.note());
  }

  private static List<ScreenPane> plots(UnitRun run) {
    Map<String, List<Measurement>> sides = new LinkedHashMap<>();
    sides.put(
        ReportWording.side(run.unit()),
        run.measurements().stream().map(UnitRun.Measured::found).toList());
    sides.putIfAbsent(
        "emulator",
        run.reference().values().stream().flatMap(each -> each.measurements().stream()).toList());
    return MeasurementPlots.of(sides);
  }

  private static List<Open> readings(UnitRun run) {
    Map<String, String> taken = UnitRun.readings(run.cases());
    Map<String, String> emulator = UnitRun.readings(run.reference().values());
    List<Open> readings = new ArrayList<>();
    for (Coverage.Entry entry : Coverage.of(run)) {
      Clause clause = entry.clause();
      String name = Objects.requireNonNullElse(taken.remove(clause.id()), "");
      if (!name.isEmpty() || (!clause.readings().isEmpty() && !entry.cases().isEmpty())) {
        String meaning =
            name.equals(Reading.NEITHER) ? "It did what no named reading describes." : "";
        readings.add(
            new Open(
                "§" + clause.section(),
                clause.id(),
                clause.requirement(),
                name,
                clause.readings().getOrDefault(name, meaning),
                emulator.getOrDefault(clause.id(), "")));
      }
    }
    taken.forEach(
        (id, name) -> readings.add(new Open("", id, "", name, "", emulator.getOrDefault(id, ""))));
    return readings;
  }

  private static Stream<Link> byPerson(CaseResult result) {
    long judged =
        result.checks().stream().filter(each -> each.byPerson() && each.wasObserved()).count();
    return judged == 0
        ? Stream.empty()
        : Stream.of(
            new Link(PageAnchors.of(result), result.id(), ReportWording.count(judged, "check")));
  }

  private static List<Suite> suites(UnitRun run, Function<CaseResult, CaseView> view) {
    List<Suite> suites = new ArrayList<>();
    run.suites()
        .forEach(
            (name, cases) ->
                suites.add(
                    new Suite(
                        name,
                        BarSegment.verdicts(VerdictCounts.of(cases)),
                        cases.stream()
                            .filter(each -> !CaseView.needsAttention(each))
                            .map(view)
                            .toList())));
    return suites;
  }
}
