package orrery.reports.diff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import orrery.fixtures.clause.Clause;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.summary.ReportWording;

/** A comparison's findings under the headings that every output gives them. */
public final class FindingGroups {
  private FindingGroups() {}

  /** The differences by kind, then the known deviations; no heading is empty. */
  public static Map<String, List<DiffFinding>> differences(Comparison comparison) {
    Map<String, List<DiffFinding>> groups = new LinkedHashMap<>();
    Arrays.stream(Kind.values())
        .filter(Kind::isDifference)
        .forEach(kind -> groups.put(heading(kind), comparison.of(kind)));
    groups.put("Known deviations", comparison.known());
    groups.values().removeIf(List::isEmpty);
    return groups;
  }

  /** What could not be compared, by the reason. */
  public static Map<String, List<DiffFinding>> notComparable(Comparison comparison) {
    return comparison.of(Kind.NOT_COMPARABLE).stream()
        .collect(Collectors.groupingBy(DiffFinding::note, TreeMap::new, Collectors.toList()));
  }

  /** What many findings are about, by their clauses, such as {@code lock 18, speed 9}. */
  public static String topics(List<DiffFinding> findings) {
    return findings.stream()
        .map(
            each ->
                each.evidence().clauses().stream()
                    .findFirst()
                    .map(Clause::id)
                    .orElse(each.subject()))
        .collect(
            Collectors.groupingBy(
                id -> id.split("[./]", -1)[0], TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(topic -> topic.getKey() + " " + topic.getValue())
        .collect(Collectors.joining(", "));
  }

  /** Such as {@code 2 regressed, 40 same; 310 observations compared}. */
  public static String counts(Comparison comparison) {
    List<String> parts = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      if (!comparison.of(kind).isEmpty()) {
        parts.add(ReportWording.number(comparison.of(kind).size()) + " " + kind);
      }
    }
    if (!comparison.known().isEmpty()) {
      parts.add(ReportWording.count(comparison.known().size(), "known deviation"));
    }
    return (parts.isEmpty() ? "" : String.join(", ", parts) + "; ")
        + ReportWording.count(comparison.compared(), "observation")
        + " compared";
  }

  private static String heading(Kind kind) {
    return kind.name().charAt(0) + kind.toString().substring(1);
  }
}
