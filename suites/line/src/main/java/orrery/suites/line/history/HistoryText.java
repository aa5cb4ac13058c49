package orrery.suites.line.history;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;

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
            summary.lots().stream().map(lot -> yieldRow(named(lot.name()), lot)),
            summary.lots().size() > 1
                ? Stream.of(yieldRow("(all)", summary.total()))
                : Stream.empty()));
    table(
        out,
        List.of("First tested", "Units", "First-pass yield", "Final yield", "No verdict yet"),
        summary.periods().stream().map(period -> yieldRow(period.name(), period)));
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
    summary.slots().stream()
        .filter(SlotTally::suspect)
        .forEach(slot -> out.println(slot.station() + ": " + slot.warning()));
    table(
        out,
        List.of("Measurement", "Lot", "Firmware", "Values", "Mean", "Std dev", "Cpk", "Ppk"),
        MeasurementSeries.of(history, filter).stream().flatMap(HistoryText::capabilityRows));
  }

  /** A line for each of a unit's attempts, and for each disposition. */
  public static void unit(UnitHistory unit, PrintWriter out) {
    table(
        out,
        List.of("Started", "Verdict", "Plan", "Lot", "Station", "Slot", "Attempt", "Reason"),
        unit.attempts().stream()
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
                        remarks(each))));
    table(
        out,
        List.of("Decided", "Disposition", "Operator", "Reason"),
        unit.dispositions().stream()
            .map(
                each ->
                    List.of(
                        each.made(),
                        Spelling.of(each.action()),
                        named(each.operator()),
                        each.reason())));
  }

  private static String remarks(Attempt attempt) {
    String written = attempt.details().provisioned();
    return attempt.explanation() + (written.isEmpty() ? "" : " Provisioned: " + written + ".");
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
