package orrery.reports.diff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orrery.fixtures.clause.Clause;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;

/** One side of a comparison: a run, or several runs of units that should be alike. */
public record RunGroup(String name, List<RunRecord> runs) {
  public RunGroup {
    runs = List.copyOf(runs);
  }

  public List<Unit> units() {
    return runs.stream().flatMap(run -> run.units().stream()).toList();
  }

  /** The models, types and firmware versions in it, and how many runs. */
  public String description() {
    String units =
        units().stream()
            .map(unit -> models().size() > 1 ? unit.model() : ReportWording.heading(unit))
            .distinct()
            .collect(Collectors.joining("; "));
    return units + (runs.size() > 1 ? " (" + runs.size() + " runs)" : "");
  }

  List<String> models() {
    return units().stream().map(Unit::model).distinct().toList();
  }

  /** Each run's result for each case of a model, by case id. */
  Map<String, List<Result>> results(String model) {
    Map<String, List<Result>> results = new LinkedHashMap<>();
    for (RunRecord run : runs) {
      for (UnitRun each : UnitRun.of(run)) {
        if (each.unit().model().equals(model)) {
          for (CaseResult result : each.cases()) {
            results
                .computeIfAbsent(result.id(), id -> new ArrayList<>())
                .add(new Result(each.unit(), result));
          }
        }
      }
    }
    return results;
  }

  /** A case's result, and the unit that it is of. */
  record Result(Unit unit, CaseResult result) {
    List<Clause> clauses() {
      return unit.cited(result.clauses());
    }
  }
}
