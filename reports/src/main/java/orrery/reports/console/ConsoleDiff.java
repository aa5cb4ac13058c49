package orrery.reports.console;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Screen;
import orrery.reports.diff.ChangeGroup;
import orrery.reports.diff.Comparison;
import orrery.reports.diff.DiffFinding;
import orrery.reports.diff.FindingGroups;
import orrery.reports.diff.Revisions;
import orrery.reports.summary.MarkedBytes;
import orrery.reports.summary.ReportWording;

/** A comparison for a terminal or a log. */
public final class ConsoleDiff {
  private static final int MOST_STEPS = 2;
  private static final int MOST_NAMED = 3;
  private static final int WIDEST_CELL = 36;

  private ConsoleDiff() {}

  /** Of the differences that have one cause it shows one, unless {@code everyOne}. */
  public static String of(Revisions revisions, boolean everyOne) {
    List<String> lines = new ArrayList<>();
    for (Comparison comparison : revisions.comparisons()) {
      lines.add("before  " + comparison.before().name() + ": " + comparison.before().description());
      lines.add("after   " + comparison.after().name() + ": " + comparison.after().description());
      comparison.warnings().forEach(warning -> lines.add("warning: " + warning));
      FindingGroups.differences(comparison)
          .forEach(
              (heading, findings) -> {
                lines.add("\n" + heading + " (" + findings.size() + ")");
                ChangeGroup.of(comparison, findings)
                    .forEach(group -> group(revisions, group, everyOne, lines));
              });
      Map<String, List<DiffFinding>> gaps = FindingGroups.notComparable(comparison);
      if (!gaps.isEmpty()) {
        lines.add(
            "\nNot comparable (" + comparison.of(DiffFinding.Kind.NOT_COMPARABLE).size() + ")");
        gaps.forEach(
            (why, findings) -> {
              lines.add("  " + why + " (" + findings.size() + ")");
              lines.add(
                  "    "
                      + (findings.size() > MOST_NAMED
                          ? "on " + FindingGroups.topics(findings)
                          : findings.stream()
                              .map(revisions::name)
                              .collect(Collectors.joining(", "))));
            });
      }
      lines.add("\n" + FindingGroups.counts(comparison) + "\n");
    }
    matrix(revisions, lines);
    lines.add(revisions.verdict());
    return ReportWording.printable(String.join("\n", lines) + "\n");
  }

  private static void group(
      Revisions revisions, ChangeGroup group, boolean everyOne, List<String> lines) {
    List<DiffFinding> all = group.findings();
    if (group.cause().isEmpty()) {
      all.forEach(finding -> finding(revisions.name(finding), finding, lines));
      return;
    }
    int shown = everyOne ? all.size() : 1;
    List<String> members = new ArrayList<>();
    all.subList(0, shown).forEach(finding -> finding(revisions.name(finding), finding, members));
    if (shown < all.size()) {
      List<String> names =
          new ArrayList<>(all.stream().skip(shown).limit(MOST_NAMED).map(revisions::name).toList());
      if (shown + names.size() < all.size()) {
        names.add((all.size() - shown - names.size()) + " more (--all-differences prints each)");
      }
      members.add("  also " + ReportWording.listed(names));
    }
    lines.add("  Cause: " + group.cause() + " (" + ReportWording.count(all.size(), "case") + ")");
    members.forEach(line -> lines.add("  " + line));
  }

  private static void finding(String name, DiffFinding finding, List<String> lines) {
    boolean figures = finding.steps().isEmpty();
    lines.add(
        "  "
            + name
            + (figures ? ": " + finding.before() + " -> " + finding.after() : "")
            + (finding.note().isEmpty() ? "" : "; " + finding.note()));
    if (!finding.deviation().isEmpty()) {
      lines.add("    known: " + finding.deviation());
    }
    for (DiffFinding.Step step : finding.steps().stream().limit(MOST_STEPS).toList()) {
      lines.add("    " + step.step());
      step(step).forEach(line -> lines.add("      " + line));
    }
    if (finding.steps().size() > MOST_STEPS) {
      lines.add(
          "    ... and " + ReportWording.count(finding.steps().size() - MOST_STEPS, "more step"));
    }
  }

  private static List<String> step(DiffFinding.Step step) {
    Map<String, Screen> screens = new LinkedHashMap<>();
    step.beforeScreen().ifPresent(screen -> screens.put("before", screen));
    step.afterScreen().ifPresent(screen -> screens.put("after", screen));
    List<String> picture = screens.size() == 2 ? ScreenText.differences(screens) : List.of();
    List<String> lines = new ArrayList<>();
    if (picture.isEmpty()
        || !(step.before().equals(step.after()) || step.before().contains("\n"))) {
      lines.add("before    " + step.before().replace('\n', ' '));
      lines.add("after     " + step.after().replace('\n', ' '));
      String carets = MarkedBytes.carets(step.before(), step.after());
      if (!carets.isEmpty()) {
        lines.add(" ".repeat(10) + carets);
      }
    }
    lines.addAll(picture);
    return lines;
  }

  private static void matrix(Revisions revisions, List<String> lines) {
    List<List<String>> table = revisions.table(did -> ReportWording.shortened(did, WIDEST_CELL));
    if (!table.isEmpty()) {
      String format =
          IntStream.range(0, table.get(0).size())
              .mapToObj(
                  column ->
                      "%-"
                          + (2
                              + table.stream()
                                  .mapToInt(row -> row.get(column).length())
                                  .max()
                                  .orElseThrow())
                          + "s")
              .collect(Collectors.joining());
      table.forEach(row -> lines.add(format.formatted(row.toArray()).stripTrailing()));
      lines.add("");
    }
  }
}
