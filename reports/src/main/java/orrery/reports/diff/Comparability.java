package orrery.reports.diff;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;

/** Whether two sides were run alike, and on what they were said to be. */
final class Comparability {
  private Comparability() {}

  static List<String> warnings(RunGroup before, RunGroup after) {
    List<String> warnings = new ArrayList<>();
    List<RunGroup> sides = List.of(before, after);
    boolean realTime =
        sides.stream().flatMap(side -> side.units().stream()).anyMatch(unit -> unit.rig().real());
    if (realTime) {
      unlike(
          "hosts",
          sides,
          side ->
              side.runs().stream().map(run -> run.host().name() + " (" + run.host().system() + ")"),
          warnings);
      unlike(
          "adapters",
          sides,
          side -> side.units().stream().map(unit -> unit.rig().adapter()),
          warnings);
    }
    unlike("links", sides, side -> side.units().stream().map(Comparability::link), warnings);
    if (sides.stream().flatMap(side -> side.runs().stream()).map(RunRecord::tool).distinct().count()
        > 1) {
      warnings.add("The runs come from different releases of Orrery, whose cases may differ.");
    }
    for (RunGroup side : sides) {
      if (!side.runs().stream().allMatch(Comparability::isWhole)) {
        warnings.add("A run in " + side.name() + " is incomplete, or its rig failed.");
      }
      if (side.units().stream()
              .map(unit -> List.of(unit.model(), unit.version()))
              .distinct()
              .count()
          > side.models().size()) {
        warnings.add("The runs in " + side.name() + " are of more than one firmware version.");
      }
    }
    return warnings;
  }

  static boolean isWhole(RunRecord run) {
    return run.complete()
        && run.stopped().isEmpty()
        && run.cases().stream().noneMatch(result -> result.verdict() == Verdict.ERROR);
  }

  /**
   * A finding if a unit on one side was not the model that it was run as, and none on the other.
   */
  static Optional<DiffFinding> mismatch(
      RunGroup before, String earlierModel, RunGroup after, String model, Deviations known) {
    Optional<String> was = mismatch(before, earlierModel);
    Optional<String> now = mismatch(after, model);
    if (was.equals(now)
        || !before.models().contains(earlierModel)
        || !after.models().contains(model)) {
      return Optional.empty();
    }
    Kind kind = was.isEmpty() ? Kind.REGRESSED : now.isEmpty() ? Kind.FIXED : Kind.CHANGED;
    String sound = "answers as its model should";
    return Optional.of(
        new DiffFinding(
            kind,
            model,
            "the unit's type",
            was.orElse(sound),
            now.orElse(sound),
            "",
            now.isEmpty()
                ? excuse(before, earlierModel, known).map(why -> "gone away: " + why).orElse("")
                : excuse(after, model, known).orElse(""),
            new DiffFinding.Checks("", List.of(), 1, List.of())));
  }

  private static Optional<String> mismatch(RunGroup side, String model) {
    return mismatched(side, model).map(Unit::mismatch).findFirst();
  }

  /** The reason, if every mismatch on a side is listed now or was when it was run. */
  private static Optional<String> excuse(RunGroup side, String model, Deviations known) {
    List<String> reasons =
        mismatched(side, model).map(unit -> known.apply(unit).deviation()).toList();
    return reasons.contains("") ? Optional.empty() : reasons.stream().findFirst();
  }

  private static Stream<Unit> mismatched(RunGroup side, String model) {
    return side.units().stream()
        .filter(unit -> unit.model().equals(model) && !unit.mismatch().isEmpty());
  }

  private static String link(Unit unit) {
    return unit.rig().kind()
        + (unit.rig().baud() > 0 ? " at " + ReportWording.figure(unit.rig().baud(), "baud") : "");
  }

  private static void unlike(
      String what,
      List<RunGroup> sides,
      Function<RunGroup, Stream<String>> facts,
      List<String> warnings) {
    List<String> each =
        sides.stream()
            .map(
                side ->
                    facts
                        .apply(side)
                        .map(fact -> fact.isEmpty() ? "unknown" : fact)
                        .distinct()
                        .sorted()
                        .collect(Collectors.joining(", ")))
            .toList();
    if (!each.get(0).equals(each.get(1))) {
      warnings.add(
          "The "
              + what
              + " are unlike, so a difference in timing may not be the unit's: "
              + String.join(" against ", each)
              + ".");
    }
  }
}
