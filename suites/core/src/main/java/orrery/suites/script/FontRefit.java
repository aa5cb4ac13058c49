package orrery.suites.script;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Case;

/** Reads a script again for a unit that turns out to need another {@code {xspace}}. */
final class FontRefit {
  private final int plannedSpace;
  private final Function<Profile, List<Case>> reading;
  private final Map<Integer, List<Case>> bySpace = new ConcurrentHashMap<>();

  private FontRefit(int plannedSpace, Function<Profile, List<Case>> reading) {
    this.plannedSpace = plannedSpace;
    this.reading = reading;
  }

  /** The cases that were read for a profile, made to follow the unit that they run on. */
  static List<Case> of(List<Case> cases, Profile planned, Function<Profile, List<Case>> reading) {
    FontRefit refit = new FontRefit(planned.letterSpace(), reading);
    return planned.glass().graphic()
        ? cases.stream().map(refit::following).toList()
        : List.copyOf(cases);
  }

  private Case following(Case each) {
    return each instanceof ScriptCase planned
        ? planned.withSteps(bench -> fitted(planned, bench).steps().apply(bench))
        : each;
  }

  private ScriptCase fitted(ScriptCase planned, Bench bench) {
    Profile unit = bench.profile();
    if (unit.letterSpace() == plannedSpace) {
      return planned;
    }
    String misfit = "the script does not fit this unit's x-space of " + unit.letterSpace();
    try {
      for (Case each : bySpace.computeIfAbsent(unit.letterSpace(), any -> reading.apply(unit))) {
        if (each instanceof ScriptCase other && other.id().equals(planned.id())) {
          return other;
        }
      }
    } catch (BadInput e) {
      throw bench.skip(misfit + ": " + e.getMessage());
    }
    throw bench.skip(misfit);
  }
}
