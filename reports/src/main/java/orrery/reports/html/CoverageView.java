package orrery.reports.html;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orrery.fixtures.clause.Clause;
import orrery.reports.record.Unit;
import orrery.reports.summary.Coverage;
import orrery.reports.summary.Fidelity;
import orrery.reports.summary.PageAnchors;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;

/** One chapter of a manual, and what the run came to on each of its clauses. */
record CoverageView(
    String chapter, String topics, List<BarSegment> bar, String matched, List<Row> clauses) {
  /** A clause. */
  record Row(
      String anchor,
      String section,
      String id,
      String requirement,
      BarSegment state,
      String matched,
      List<Link> cases) {}

  /** A link to a case. */
  record Link(String anchor, String id, String verdict) {}

  static List<CoverageView> of(UnitRun run, Map<String, Fidelity.Score> fidelity) {
    Map<String, List<Coverage.Entry>> chapters = new LinkedHashMap<>();
    for (Coverage.Entry entry : Coverage.of(run)) {
      String chapter = entry.clause().section().split("\\.", -1)[0];
      chapters.computeIfAbsent(chapter, key -> new ArrayList<>()).add(entry);
    }
    List<CoverageView> views = new ArrayList<>();
    chapters.forEach(
        (chapter, entries) -> {
          boolean unlike =
              entries.stream()
                  .map(entry -> fidelity.get(entry.clause().id()))
                  .anyMatch(score -> score != null && score.matched() < score.compared());
          views.add(
              new CoverageView(
                  chapter,
                  entries.stream()
                      .map(entry -> entry.clause().id().split("\\.", -1)[0])
                      .distinct()
                      .collect(Collectors.joining(", ")),
                  bar(entries),
                  unlike ? "differs from the emulator" : "",
                  entries.stream().map(entry -> row(run.unit(), entry, fidelity)).toList()));
        });
    return views;
  }

  static List<BarSegment> bar(List<Coverage.Entry> entries) {
    return BarSegment.bar(
        Arrays.stream(Coverage.State.values())
            .map(
                state ->
                    BarSegment.of(
                        state, entries.stream().filter(each -> each.state() == state).count())));
  }

  private static Row row(Unit unit, Coverage.Entry entry, Map<String, Fidelity.Score> fidelity) {
    Clause clause = entry.clause();
    Fidelity.Score score = fidelity.get(clause.id());
    return new Row(
        PageAnchors.of(unit, clause),
        clause.section(),
        clause.id(),
        clause.requirement(),
        BarSegment.of(entry.state(), entry.cases().size()),
        score == null || score.compared() == 0
            ? ""
            : "emulator matched %s of %s observed, of %s"
                .formatted(
                    score.matched(),
                    score.compared(),
                    ReportWording.count(score.possible(), "check")),
        entry.cases().stream()
            .map(each -> new Link(PageAnchors.of(each), each.id(), each.verdict().toString()))
            .toList());
  }
}
