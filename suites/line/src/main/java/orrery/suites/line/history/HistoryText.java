package orrery.suites.line.history;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The history for a terminal. */
public final class HistoryText {
  private HistoryText() {}

  /** Yield, failures, slots and each measurement's capability. */
  public static void summary(History history, AttemptFilter filter, PrintWriter out) {
    YieldSummary summary = YieldSummary.of(history, filter);
    out.println(summary.attempts() + " attempts in " + history);
    table(
        out,
        List.of("Lot", "Units", "First-pass yield", "Final yield", "No verdict yet"),
        Stream.concat(
            summary.lots().stream().map(lot -> yieldRow(named(lot.lot()), lot)),
            summary.lots().size() > 1
                ? Stream.of(yieldRow("(all)", summary.total()))
                : Stream.empty()));
    table(
        out,
        List.of("Failed case", "Attempts", "Most in slot", "There"),
        summary.failures().stream()
            .map(each -> List.of(each.name(), each.count(), each.worstSlot(), each.inWorstSlot())));
    table(
        out,
        List.of("Slot", "Attempts", "Rejects", "Reject rate", "Retests"),
        summary.slots().stream()
            .map(s -> List.of(s.name(), s.attempts(), s.rejects(), s.rejectRate(), s.retests())));
    table(
        out,
        List.of("Measurement", "Lot", "Firmware", "Values", "Mean", "Std dev", "Cpk", "Ppk"),
        MeasurementSeries.of(history, filter).stream().flatMap(HistoryText::capabilityRows));
  }

  /** A line for each attempt. */
  public static void attempts(List<Attempt> attempts, PrintWriter out) {
    table(
        out,
        List.of("Started", "Verdict", "Plan", "Lot", "Station", "Slot", "Attempt", "Reason"),
        attempts.stream()
            .map(
                each ->
                    List.of(
                        each.started(),
                        each.verdict(),
                        each.plan(),
                        named(each.origin().lot()),
                        each.origin().station(),
                        each.origin().slot(),
                        each.id(),
                        each.reason())));
  }

  static String named(String text) {
    return text.isEmpty() ? "(none)" : text;
  }

  private static List<?> yieldRow(String lot, YieldSummary.Yield of) {
    return List.of(lot, of.judged(), of.firstPassYield(), of.finalYield(), of.unjudged());
  }

  private static Stream<List<?>> capabilityRows(MeasurementSeries series) {
    return series.groups().entrySet().stream()
        .map(
            group -> {
              ProcessCapability capability = group.getValue().capability();
              return List.of(
                  series.name(),
                  named(group.getKey().lot()),
                  named(group.getKey().firmware()),
                  capability.count(),
                  NumberText.brief(capability.mean()),
                  NumberText.brief(capability.overall()),
                  NumberText.index(capability.cpk()),
                  NumberText.index(capability.ppk()));
            });
  }

  private static void table(PrintWriter out, List<String> header, Stream<List<?>> body) {
    List<List<String>> rows = new ArrayList<>(List.of(header));
    body.forEach(row -> rows.add(row.stream().map(Object::toString).toList()));
    if (rows.size() == 1) {
      return;
    }
    int[] widths = new int[header.size()];
    Arrays.setAll(widths, i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    out.println();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
