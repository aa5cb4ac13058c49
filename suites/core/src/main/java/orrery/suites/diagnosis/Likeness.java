package orrery.suites.diagnosis;

import java.util.Map;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;

/**
 * How an emulator's result for a case compares with the unit's, as far as the unit was observed.
 */
enum Likeness {
  /** The emulator failed nothing that the unit was seen to pass or fail. */
  SOUND,
  /** The unit failed the case, and the emulator fails it in another way. */
  FAILS_OTHERWISE,
  /** The emulator fails the same checks, and does there what the unit did. */
  FAILS_ALIKE,
  /** The unit did not fail the case, and the emulator fails what the unit was seen to do right. */
  CONTRADICTS;

  static Likeness of(Glass glass, CaseEvidence unit, CaseResult emulator) {
    if (emulator.verdict() == Verdict.ERROR) {
      return unit.failed() ? FAILS_OTHERWISE : CONTRADICTS;
    }
    if (emulator.verdict() != Verdict.FAIL) {
      return SOUND;
    }
    Map<String, Check> theirs = CheckPairs.of(unit.result);
    int alike = 0;
    int unlike = 0;
    for (Map.Entry<String, Check> step : CheckPairs.of(emulator).entrySet()) {
      Check seen = theirs.get(step.getKey());
      if (step.getValue().verdict() != Verdict.FAIL) {
        continue;
      }
      if (seen == null) {
        // Some checks exist only when they fail, and are not made once a case has failed.
        unlike += unit.failed() || CheckPairs.ranThrough(unit.result) ? 1 : 0;
      } else if (seen.verdict() == Verdict.FAIL && didTheSame(glass, seen, step.getValue())) {
        alike++;
      } else if (seen.wasObserved()) {
        unlike++;
      }
    }
    if (alike + unlike == 0) {
      return SOUND;
    }
    if (!unit.failed()) {
      return CONTRADICTS;
    }
    return unlike == 0 && alike == unit.failures.size() ? FAILS_ALIKE : FAILS_OTHERWISE;
  }

  private static boolean didTheSame(Glass glass, Check unit, Check emulator) {
    // Two units' stored data differ, but they should be cut short at the same place.
    return unit.identity()
        ? unit.observed().length() == emulator.observed().length()
        : CheckPairs.compare(glass, unit, emulator) != Match.DIFFERS;
  }
}
