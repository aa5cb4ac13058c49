package orrery.suites.session;

import java.util.List;
import java.util.stream.Collectors;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.RigFailure;
import orrery.suites.guard.Refused;
import orrery.suites.link.Interrupted;
import orrery.suites.restore.UnitLost;

/**
 * What a case came to, by its checks and by all that was thrown while it ran and was tidied up.
 *
 * @param reason each failure's message, the first failure first; or empty
 */
record CaseOutcome(Verdict verdict, String reason, Hazard hazard, boolean stopsTheRun) {
  /** Throws any failure that is Orrery's own, with the others suppressed in it. */
  static CaseOutcome of(CaseLog log, List<RuntimeException> failures, Hazard planned) {
    Hazard hazard = planned;
    boolean stops = false;
    boolean locked = false;
    for (RuntimeException failure : failures) {
      if (failure instanceof Refused refused) {
        hazard = refused.hazard().exceeds(hazard) ? refused.hazard() : hazard;
      } else if (failure instanceof RigFailure || failure instanceof Interrupted) {
        stops = true;
        locked |= failure instanceof UnitLost lost && lost.byItsLock();
      } else {
        failures.stream().filter(other -> !other.equals(failure)).forEach(failure::addSuppressed);
        throw failure;
      }
    }
    if (locked) {
      log.add(
          Check.judged(Sense.REPLY, false, CaseRun.PUTTING_BACK, "an answer", "nothing")
              .withHint("its lock does not let go"));
    } else if (stops) {
      // Silence from a pulled cable is no finding about the module.
      log.discountAfterLastAnswer();
    }
    String reason =
        failures.stream()
            .map(each -> String.valueOf(each.getMessage()))
            .distinct()
            .collect(Collectors.joining("\n"));
    Verdict cutShort = stops ? Verdict.ERROR : Verdict.SKIPPED;
    return new CaseOutcome(
        failures.isEmpty() || log.has(Verdict.FAIL) ? log.verdict() : cutShort,
        reason,
        hazard,
        stops);
  }
}
