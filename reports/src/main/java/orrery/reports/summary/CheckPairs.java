package orrery.reports.summary;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;

/**
 * Pairs the checks of two runs of a case by what they do, since either may have some of its own.
 */
public final class CheckPairs {
  private CheckPairs() {}

  /** A case's checks in order, each under a key that the same step has in any run. */
  public static Map<String, Check> of(@Nullable CaseResult result) {
    Map<String, Check> steps = new LinkedHashMap<>();
    Map<String, Integer> repeats = new HashMap<>();
    for (Check check : result == null ? List.<Check>of() : result.checks()) {
      String step = check.sense() + " " + check.step();
      steps.put(step + " #" + repeats.merge(step, 1, Integer::sum), check);
    }
    return steps;
  }

  /** Whether two units did the same at a step. It is unsure unless both were observed. */
  public static Match compare(Glass glass, @Nullable Check one, @Nullable Check other) {
    if (one == null || other == null || !one.wasObserved() || !other.wasObserved()) {
      return Match.UNSURE;
    }
    boolean judged = one.verdict() != Verdict.RECORDED && other.verdict() != Verdict.RECORDED;
    if (judged && one.verdict() != other.verdict()) {
      return Match.DIFFERS;
    }
    if (one.identity() || other.identity()) {
      return Match.HOLDS;
    }
    if (one.byPerson() || other.byPerson()) {
      // A person says only whether the screen was right, and two wrong ones need not be alike.
      return judged && one.verdict() == Verdict.PASS ? Match.HOLDS : Match.UNSURE;
    }
    Screen seen = one.seen().orElse(null);
    Screen otherSeen = other.seen().orElse(null);
    if (seen != null && otherSeen != null && ScreenDifference.sameSize(seen, otherSeen)) {
      Screen expected = Objects.requireNonNull(one.pictures()).expected();
      return Match.of(ScreenDifference.alike(glass, expected, seen, otherSeen));
    }
    return Match.of(did(one).equals(did(other)));
  }

  /** What a unit did at a step. Where it followed no named reading, the hint has the detail. */
  public static String did(Check check) {
    return check.observed().equals(Reading.NEITHER) && !check.hint().isEmpty()
        ? check.observed() + " (" + check.hint() + ")"
        : check.observed();
  }

  /**
   * Whether a unit that has no check for another's failed step got past that step. Some checks
   * exist only when they fail, such as that for reply bytes left unread; but a case may also end at
   * a failure.
   */
  public static boolean ranThrough(CaseResult result) {
    List<Check> checks = result.checks();
    return result.ran()
        && (checks.isEmpty() || checks.get(checks.size() - 1).verdict() != Verdict.FAIL);
  }
}
