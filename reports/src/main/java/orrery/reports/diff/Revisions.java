package orrery.reports.diff;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import orrery.reports.diff.DiffFinding.Kind;

/**
 * Two or more revisions in order, each compared with the one before it. With more than two, the
 * last is also compared with the first, since steps too small to report can add up.
 */
public record Revisions(List<RunGroup> sides, List<Comparison> comparisons) {
  /** A case or measurement that differs somewhere, with a cell for each revision. */
  public record Row(String subject, List<Cell> cells) {}

  /** What a revision did, and how that compares with the one before; the first is the same. */
  public record Cell(String did, Kind kind) {
    /** The kind in brackets, unless it is the same. */
    String remark() {
      return kind == Kind.SAME ? "" : " [" + kind + "]";
    }
  }

  public static Revisions of(List<RunGroup> sides, Deviations known) {
    List<Comparison> comparisons = new ArrayList<>();
    for (int i = 1; i < sides.size(); i++) {
      comparisons.add(Comparison.of(sides.get(i - 1), sides.get(i), known));
    }
    if (sides.size() > 2) {
      comparisons.add(Comparison.of(sides.get(0), sides.get(sides.size() - 1), known));
    }
    return new Revisions(List.copyOf(sides), List.copyOf(comparisons));
  }

  /** 1 if any two differ, else 3 if any two have no verdict, else 0. */
  public int status() {
    List<Integer> each = comparisons.stream().map(Comparison::status).toList();
    return each.contains(1) ? 1 : Collections.max(each);
  }

  /** The status in words. */
  public String verdict() {
    return switch (status()) {
      case 0 ->
          comparisons.stream()
                  .flatMap(each -> each.known().stream())
                  .anyMatch(each -> each.kind().isDifference())
              ? "NO NEW DIFFERENCE"
              : "NO DIFFERENCE";
      case 1 -> "DIFFERENT";
      default -> "NO VERDICT";
    };
  }

  /** Whether findings must name their model. */
  private boolean hasSeveralModels() {
    return sides.stream().anyMatch(side -> side.models().size() > 1);
  }

  /** A finding's subject, after its model if there are several. */
  public String name(DiffFinding finding) {
    return hasSeveralModels() ? finding.model() + " " + finding.subject() : finding.subject();
  }

  /** The matrix; no rows for just two revisions, whose comparison says it all. */
  public List<Row> matrix() {
    if (sides.size() == 2) {
      return List.of();
    }
    List<Map<String, DiffFinding>> steps = new ArrayList<>();
    Set<String> differing = new LinkedHashSet<>();
    for (Comparison comparison : comparisons) {
      Map<String, DiffFinding> byName = new HashMap<>();
      comparison.findings().forEach(finding -> byName.put(name(finding), finding));
      comparison.findings().stream()
          .filter(each -> each.kind().isDifference())
          .forEach(each -> differing.add(name(each)));
      steps.add(byName);
    }
    List<Row> rows = new ArrayList<>();
    differing.forEach(
        name -> {
          List<Cell> cells = new ArrayList<>();
          for (int side = 0; side < sides.size(); side++) {
            cells.add(cell(steps.subList(0, sides.size() - 1), side, name));
          }
          rows.add(new Row(name, cells));
        });
    return rows;
  }

  /** The matrix as text, under a row of the revisions' names; empty if the matrix is. */
  public List<List<String>> table(UnaryOperator<String> shorten) {
    List<List<String>> table = new ArrayList<>();
    for (Row row : matrix()) {
      List<String> texts = new ArrayList<>(List.of(row.subject()));
      row.cells().forEach(cell -> texts.add(shorten.apply(cell.did()) + cell.remark()));
      table.add(texts);
    }
    if (!table.isEmpty()) {
      table.add(0, Stream.concat(Stream.of(""), sides.stream().map(RunGroup::name)).toList());
    }
    return table;
  }

  private static Cell cell(List<Map<String, DiffFinding>> steps, int side, String name) {
    DiffFinding into = side == 0 ? null : steps.get(side - 1).get(name);
    DiffFinding onward = side == steps.size() ? null : steps.get(side).get(name);
    Kind kind = side == 0 ? Kind.SAME : into == null ? Kind.NOT_COMPARABLE : into.kind();
    // Only a difference names the step that tells the revisions apart.
    if (onward != null
        && (into == null || (!kind.isDifference() && onward.kind().isDifference()))) {
      return new Cell(onward.before(), kind);
    }
    return new Cell(into == null ? "absent" : into.after(), kind);
  }
}
