package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Case;

/** Puts each failed case of a unit under one cause. */
public final class Diagnosis {
  private Diagnosis() {}

  /**
   * The record with the causes of one unit's failures added. It needs no rig, and costs nothing if
   * nothing failed.
   *
   * @param cases the cases that were planned for the unit, which are tried again on emulators
   */
  public static RunRecord addCauses(RunRecord run, Profile profile, List<? extends Case> cases) {
    List<Cause> causes = new ArrayList<>(run.causes());
    for (CaseResult result : run.cases()) {
      if (result.model().equals(profile.id())
          && result.verdict() == Verdict.FAIL
          && !result.excused()) {
        causes.add(
            new Cause(
                result.id() + " fails for a reason that was not found",
                List.of(),
                List.of(result.id()),
                profile.id(),
                "",
                Cause.Basis.GUESSED,
                ""));
      }
    }
    return run.withCauses(causes);
  }
}
