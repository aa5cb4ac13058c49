package orrery.reports.store;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.InputProblems;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

/** What well-formed JSON must also hold before reports can be drawn from it. */
final class RecordValidation {
  private static final int LARGEST_GLASS = 4096;

  private RecordValidation() {}

  static RunRecord require(String name, RunRecord run) {
    InputProblems problems = new InputProblems();
    String place = name + ": this run record is damaged";
    Map<String, Glass> glasses = new HashMap<>();
    for (Unit unit : run.units()) {
      glasses.put(unit.model(), unit.glass());
      if (!possible(unit.glass())) {
        problems.add(place, "the glass of " + unit.model() + " has an impossible size.");
      }
    }
    for (List<CaseResult> side : List.of(run.cases(), run.reference())) {
      for (CaseResult result : side) {
        Glass glass = glasses.get(result.model());
        if (result.id().indexOf('/') < 0) {
          problems.add(place, "the id \"" + result.id() + "\" is not suite/name.");
        } else if (glass == null) {
          problems.add(place, "\"units\" has no entry for the model \"" + result.model() + "\".");
        } else if (!result.checks().stream().allMatch(check -> fits(check.pictures(), glass))) {
          problems.add(place, "a screen in " + result.id() + " does not fit the glass.");
        }
      }
    }
    Set<List<String>> failed =
        run.cases().stream()
            .filter(each -> each.verdict() == Verdict.FAIL)
            .map(each -> List.of(each.model(), each.id()))
            .collect(Collectors.toSet());
    for (Cause cause : run.causes()) {
      if (cause.cases().isEmpty()
          || !cause.cases().stream().allMatch(id -> failed.contains(List.of(cause.model(), id)))) {
        problems.add(
            place,
            "the cause \"" + cause.summary() + "\" does not list failed cases of its model.");
      }
    }
    problems.throwIfAny();
    return run;
  }

  private static boolean possible(Glass glass) {
    return glass.columns() > 0
        && glass.rows() > 0
        && glass.width() >= glass.columns()
        && glass.height() >= glass.rows()
        && Math.max(glass.width(), glass.height()) <= LARGEST_GLASS;
  }

  private static boolean fits(Check.@Nullable Pictures pictures, Glass glass) {
    return pictures == null
        || (fits(pictures.expected(), glass)
            && (pictures.seen() == null || fits(pictures.seen(), glass)));
  }

  private static boolean fits(@Nullable Screen screen, Glass glass) {
    return screen != null
        && screen.dots().width() == glass.width()
        && screen.dots().height() == glass.height()
        && screen.rows().size() == glass.rows()
        && screen.rows().stream().allMatch(row -> row.length() == glass.columns());
  }
}
