package orrery.suites.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Case;
import orrery.suites.measure.MeasurementCases;
import orrery.suites.script.Scripts;

/** The built-in cases: the scripts and the measurements of each suite. */
public final class CaseCatalog {
  /**
   * The suites in the order in which they run. Framing comes first, since a command of the wrong
   * length explains later failures. Files come last, since a purge ends them.
   */
  public static final List<String> SUITES =
      List.of(
          "framing",
          "replies",
          "text",
          "graphics",
          "settings",
          "keypad",
          "overrun",
          "baud",
          "i2c-timing",
          "files");

  private CaseCatalog() {}

  public static List<Case> of(Profile profile) {
    return of(profile, SUITES);
  }

  /** The cases of these suites, in the order of {@link #SUITES}. */
  public static List<Case> of(Profile profile, Collection<String> suites) {
    List<Case> measured = MeasurementCases.cases(profile);
    List<Case> cases = new ArrayList<>();
    for (String suite : SUITES) {
      if (suites.contains(suite)) {
        cases.addAll(Scripts.builtIn(suite, profile));
        measured.stream().filter(each -> each.id().startsWith(suite + "/")).forEach(cases::add);
      }
    }
    return cases;
  }
}
