package orrery.reports.diff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import orrery.fixtures.clause.Clause;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.diff.RunGroup.Result;
import orrery.reports.record.Measurement;
import orrery.reports.summary.ReportWording;

/** Compares all the measurements of two sides at once, since each one more is a chance to err. */
final class MeasurementComparison {
  private final Map<List<String>, Pair> pairs = new LinkedHashMap<>();

  private static final class Pair {
    final List<Measurement> before = new ArrayList<>();
    final List<Measurement> after = new ArrayList<>();
    String caseId = "";
    List<Clause> clauses = List.of();
    boolean realTime;

    String methods() {
      String was = before.get(0).note();
      String now = after.get(0).note();
      return was.equals(now) ? "" : "; the methods differ. Before: " + was + " After: " + now;
    }

    Optional<MeasurementShift> shift() {
      return before.isEmpty() || after.isEmpty()
          ? Optional.empty()
          : Optional.of(
              MeasurementShift.of(PooledEstimate.of(before), PooledEstimate.of(after), realTime));
    }
  }

  void add(String model, List<Result> before, List<Result> after) {
    before.forEach(result -> add(model, result, pair -> pair.before));
    after.forEach(result -> add(model, result, pair -> pair.after));
  }

  private void add(String model, Result each, Function<Pair, List<Measurement>> side) {
    for (Measurement found : each.result().measurements()) {
      if (!each.result().ran() || !found.describesUnit()) {
        continue;
      }
      Pair pair =
          pairs.computeIfAbsent(List.of(model, ReportWording.title(found)), key -> new Pair());
      side.apply(pair).add(found);
      pair.caseId = each.result().id();
      pair.clauses = each.unit().cited(List.of(found.clause()));
      pair.realTime |= each.unit().rig().real();
    }
  }

  List<DiffFinding> findings() {
    List<Optional<MeasurementShift>> shifts = pairs.values().stream().map(Pair::shift).toList();
    double[] corrected =
        SignificanceTests.holm(
            shifts.stream()
                .flatMap(Optional::stream)
                .mapToDouble(MeasurementShift::chance)
                .toArray());
    List<DiffFinding> findings = new ArrayList<>();
    int tested = 0;
    for (Map.Entry<List<String>, Pair> entry : pairs.entrySet()) {
      Pair pair = entry.getValue();
      Kind kind = Kind.NOT_COMPARABLE;
      String note = "only " + (pair.before.isEmpty() ? "after" : "before") + " measured it";
      Optional<MeasurementShift> shift = shifts.get(findings.size());
      if (shift.isPresent()) {
        kind = shift.get().kind(corrected[tested]);
        note = shift.get().note(corrected[tested++]) + (kind.isDifference() ? pair.methods() : "");
      }
      findings.add(
          new DiffFinding(
              kind,
              entry.getKey().get(0),
              entry.getKey().get(1),
              words(pair.before),
              words(pair.after),
              note,
              "",
              new DiffFinding.Figures(
                  pair.caseId,
                  pair.clauses,
                  kind == Kind.NOT_COMPARABLE ? 0 : 1,
                  pair.before,
                  pair.after)));
    }
    return findings;
  }

  private static String words(List<Measurement> runs) {
    return runs.isEmpty() ? "not measured" : PooledEstimate.of(runs).toString();
  }
}
