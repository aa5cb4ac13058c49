package orrery.suites.session;

import java.util.List;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;

/**
 * Bounds the photographs that a session's checks keep. The last part is for checks that did not
 * pass.
 */
final class PhotoBudget {
  // In characters of Base64. Checks that share a photograph count it each, as the record holds it.
  private static final long FOR_A_SESSION = 64 << 20;
  private static final long FOR_PASSES = 48 << 20;

  private long used;
  private boolean leftOut;

  /** The check, without its photograph if there is no room for that. */
  Check fit(Check check) {
    Check.Pictures pictures = check.pictures();
    if (pictures == null || pictures.photo().isEmpty()) {
      return check;
    }
    boolean wanted = check.verdict() != Verdict.PASS && check.verdict() != Verdict.RECORDED;
    if (used + pictures.photo().length() <= (wanted ? FOR_A_SESSION : FOR_PASSES)) {
      used += pictures.photo().length();
      return check;
    }
    leftOut = true;
    return check.showing(new Check.Pictures(pictures.expected(), pictures.seen(), ""));
  }

  List<String> warnings() {
    return !leftOut
        ? List.of()
        : List.of(
            "Later checks are kept without their photographs, to save memory. They still have the dots that were read.");
  }
}
