package orrery.reports.html;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Spelling;
import orrery.reports.diff.ChangeGroup;
import orrery.reports.diff.Comparison;
import orrery.reports.diff.DiffFinding;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.diff.FindingGroups;
import orrery.reports.diff.Revisions;
import orrery.reports.diff.RunGroup;
import orrery.reports.picture.GlassPicture;
import orrery.reports.picture.MeasurementPlots;
import orrery.reports.picture.ScreenPane;
import orrery.reports.record.Measurement;
import orrery.reports.summary.MarkedBytes;
import orrery.reports.summary.ReportWording;

/** A comparison as one page that needs no other file and no network. */
public final class DiffPage {
  /** Found at the start of every such page. */
  public static final String MARK = "<meta name=\"generator\" content=\"orrery diff\">";

  private static final int MOST_STEPS = 6;
  private static final int MOST_UNFOLDED = 12;

  private final Revisions revisions;
  private final Comparison comparison;

  private DiffPage(Revisions revisions, Comparison comparison) {
    this.revisions = revisions;
    this.comparison = comparison;
  }

  /** The whole page. */
  record View(
      String verdict,
      String tone,
      String title,
      List<RunGroup> sides,
      List<Row> matrix,
      List<Part> parts) {}

  /** A row of the matrix. */
  record Row(String subject, List<Cell> cells) {}

  /** A cell of the matrix. */
  record Cell(String did, String style, String kind) {}

  /** One comparison. */
  record Part(
      String heading,
      RunGroup before,
      RunGroup after,
      String compared,
      List<BarSegment> bar,
      List<String> warnings,
      List<Group> causes,
      List<Group> groups,
      List<Group> rest) {}

  /** Findings under a heading. */
  record Group(String heading, int count, String topics, List<Item> items) {}

  /** A finding. */
  record Item(
      String cause,
      String name,
      String style,
      String kind,
      String before,
      String after,
      String note,
      String deviation,
      boolean unfolded,
      List<String> clauses,
      List<Step> steps,
      int moreSteps,
      List<ScreenPane> plots) {}

  /** A step that differs. */
  record Step(String step, Side before, Side after) {}

  /** What one side did at a step: in words, or else as bytes with the differing ones marked. */
  record Side(String words, List<MarkedBytes.Marked> bytes, String screen) {
    static Side of(String did, String other) {
      List<MarkedBytes.Marked> bytes = MarkedBytes.of(did, other);
      return new Side(bytes.isEmpty() ? did : "", bytes, "");
    }

    static Side drawn(String did, String screen) {
      return new Side(did.contains("\n") ? "" : did, List.of(), screen);
    }
  }

  public static void write(Revisions revisions, OutputStream out) throws IOException {
    List<Row> matrix =
        revisions.matrix().stream()
            .map(row -> new Row(row.subject(), row.cells().stream().map(DiffPage::cell).toList()))
            .toList();
    PageTemplates.fill(
        "diff",
        new View(
            revisions.verdict(),
            revisions.status() == 0 ? "pass" : revisions.status() == 1 ? "changed" : "error",
            revisions.sides().stream().map(RunGroup::name).collect(Collectors.joining(" → ")),
            revisions.sides(),
            matrix,
            revisions.comparisons().stream()
                .map(each -> new DiffPage(revisions, each).part())
                .toList()),
        out);
  }

  private static Cell cell(Revisions.Cell cell) {
    return new Cell(
        cell.did(),
        Spelling.of(cell.kind()),
        cell.kind() == Kind.SAME ? "" : cell.kind().toString());
  }

  private Part part() {
    List<Group> causes = new ArrayList<>();
    List<Group> groups = new ArrayList<>();
    FindingGroups.differences(comparison)
        .forEach(
            (heading, findings) -> {
              List<ChangeGroup> changes = ChangeGroup.of(comparison, findings);
              changes.stream()
                  .filter(change -> !change.cause().isEmpty())
                  .forEach(
                      change ->
                          causes.add(
                              new Group(
                                  change.cause(), change.findings().size(), heading, List.of())));
              groups.add(group(heading, changes));
            });
    List<Group> rest = new ArrayList<>();
    FindingGroups.notComparable(comparison)
        .forEach(
            (why, findings) ->
                rest.add(group("Not comparable: " + why, List.of(new ChangeGroup("", findings)))));
    if (!comparison.of(Kind.SAME).isEmpty()) {
      rest.add(group("The same", List.of(new ChangeGroup("", comparison.of(Kind.SAME)))));
    }
    return new Part(
        revisions.sides().size() > 2
            ? comparison.before().name() + " → " + comparison.after().name()
            : "",
        comparison.before(),
        comparison.after(),
        ReportWording.count(comparison.compared(), "observation") + " compared",
        BarSegment.bar(
            Stream.concat(
                Arrays.stream(Kind.values())
                    .map(kind -> BarSegment.of(kind, comparison.of(kind).size())),
                Stream.of(new BarSegment("known", "known deviation", comparison.known().size())))),
        comparison.warnings(),
        causes,
        groups,
        rest);
  }

  private Group group(String heading, List<ChangeGroup> changes) {
    List<Item> items = new ArrayList<>();
    for (ChangeGroup change : changes) {
      boolean rest = change.cause().isEmpty();
      for (int i = 0; i < change.findings().size(); i++) {
        String cause = rest ? (changes.size() > 1 ? "Others" : "") : "Cause: " + change.cause();
        items.add(
            item(change.findings().get(i), i == 0 ? cause : "", i < (rest ? MOST_UNFOLDED : 1)));
      }
    }
    List<DiffFinding> findings =
        changes.stream().flatMap(each -> each.findings().stream()).toList();
    return new Group(heading, findings.size(), FindingGroups.topics(findings), items);
  }

  private Item item(DiffFinding finding, String cause, boolean unfolded) {
    List<Step> steps = new ArrayList<>();
    finding.steps().stream()
        .limit(MOST_STEPS)
        .forEach(step -> steps.add(step(finding, step, steps.isEmpty())));
    return new Item(
        cause,
        revisions.name(finding),
        Spelling.of(finding.kind()),
        finding.kind().toString(),
        finding.before(),
        finding.after(),
        finding.note(),
        finding.deviation(),
        unfolded,
        finding.evidence().clauses().stream().map(ReportWording::clause).toList(),
        steps,
        finding.steps().size() - steps.size(),
        finding.kind().isDifference() ? plots(finding) : List.of());
  }

  private Step step(DiffFinding finding, DiffFinding.Step step, boolean drawn) {
    Screen before = step.beforeScreen().orElse(null);
    Screen after = step.afterScreen().orElse(null);
    if (!drawn || before == null || after == null) {
      return new Step(
          step.step(), Side.of(step.before(), step.after()), Side.of(step.after(), step.before()));
    }
    return new Step(
        step.step(),
        Side.drawn(
            step.before(), GlassPicture.svg(glass(comparison.before(), finding), before, after)),
        Side.drawn(
            step.after(), GlassPicture.svg(glass(comparison.after(), finding), after, before)));
  }

  private static Glass glass(RunGroup side, DiffFinding finding) {
    return side.units().stream()
        .filter(unit -> unit.model().equals(finding.model()))
        .findFirst()
        .orElse(side.units().get(0))
        .glass();
  }

  private static List<ScreenPane> plots(DiffFinding finding) {
    if (!(finding.evidence() instanceof DiffFinding.Figures figures)) {
      return List.of();
    }
    Map<String, List<Measurement>> sides = new LinkedHashMap<>();
    sides.put("after", figures.after());
    sides.put("before", figures.before());
    return MeasurementPlots.of(sides);
  }
}
