package orrery.reports.diff;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.summary.ReportWording;

/** A comparison as Markdown, for release notes. */
public final class DiffMarkdown {
  /** The first line of every such file. */
  public static final String MARK = "<!-- orrery diff -->";

  private static final Pattern MARKUP = Pattern.compile("[\\\\`*_\\[\\]<>|&#~$!@]");

  private DiffMarkdown() {}

  public static String of(Revisions revisions) {
    List<String> lines = new ArrayList<>(List.of(MARK, ""));
    List<List<String>> table = revisions.table(did -> did);
    if (!table.isEmpty()) {
      lines.addAll(List.of("## Revisions", ""));
      head(table.get(0), lines);
      table.stream().skip(1).forEach(cells -> lines.add(row(cells.stream())));
      lines.add("");
    }
    revisions.comparisons().forEach(comparison -> comparison(revisions, comparison, lines));
    return String.join("\n", lines);
  }

  private static void comparison(Revisions revisions, Comparison comparison, List<String> lines) {
    lines.add(
        "## From "
            + text(comparison.before().name())
            + " to "
            + text(comparison.after().name())
            + "\n");
    lines.add("- Before: " + text(comparison.before().description()));
    lines.add("- After: " + text(comparison.after().description()));
    lines.add("- " + FindingGroups.counts(comparison));
    comparison.warnings().forEach(warning -> lines.add("- **Warning:** " + text(warning)));
    lines.add("");
    FindingGroups.differences(comparison)
        .forEach(
            (heading, findings) -> {
              lines.add("### " + heading + "\n");
              head(List.of("What", "Before", "After", "Notes"), lines);
              for (ChangeGroup group : ChangeGroup.of(comparison, findings)) {
                if (!group.cause().isEmpty()) {
                  lines.add("| **Cause:** " + text(group.cause()) + " | | | |");
                }
                group
                    .findings()
                    .forEach(
                        each ->
                            lines.add(
                                row(
                                    Stream.of(
                                        revisions.name(each),
                                        each.before(),
                                        each.after(),
                                        notes(each)))));
              }
              lines.add("");
            });
    Map<String, List<DiffFinding>> gaps = FindingGroups.notComparable(comparison);
    if (!gaps.isEmpty()) {
      lines.add("### Not comparable\n");
      head(List.of("Why", "What"), lines);
      gaps.forEach(
          (why, findings) ->
              lines.add(
                  row(
                      Stream.of(
                          why,
                          findings.stream()
                              .map(revisions::name)
                              .collect(Collectors.joining(", "))))));
      lines.add("");
    }
  }

  private static String notes(DiffFinding finding) {
    Stream<String> clause =
        finding.evidence().clauses().stream().limit(1).map(ReportWording::clause);
    return Stream.concat(Stream.of(finding.deviation(), finding.note()), clause)
        .filter(note -> !note.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private static void head(List<String> titles, List<String> lines) {
    lines.add(row(titles.stream()));
    lines.add("|" + "---|".repeat(titles.size()));
  }

  private static String row(Stream<String> cells) {
    return cells.map(DiffMarkdown::text).collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static String text(String plain) {
    return MARKUP.matcher(ReportWording.printable(plain).replace('\n', ' ')).replaceAll("\\\\$0");
  }
}
