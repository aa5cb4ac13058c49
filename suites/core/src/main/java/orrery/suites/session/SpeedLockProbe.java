package orrery.suites.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.UnitFinding;
import orrery.suites.guard.SpeedBelief;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.link.Permit;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.restore.WayBack;
import orrery.suites.unit.UnitAccess;

/**
 * Finds out whether a unit's owner has locked its speed, before a lock command would lift that
 * unnoticed or once it has ignored a speed code. Of the locks that let queries through, it is the
 * only one that replies can show.
 */
final class SpeedLockProbe {
  private SpeedLockProbe() {}

  /** Sends speed codes until one is followed or two are not. Gives what else was seen wrong. */
  static List<UnitFinding> run(UnitAccess unit, UnitKeeper keeper, CaseAdmission admission) {
    WayBack wayBack = admission.wayBack();
    UnitLink link = unit.link();
    Profile profile = link.profile();
    int home = link.baud();
    List<UnitFinding> findings = new ArrayList<>();
    Map<Token.Call, SpeedBelief.Landing> seen = link.belief().speed().landings();
    List<Speed> others =
        SpeedCodes.safestFirst(profile).stream()
            .filter(
                speed ->
                    speed.otherBaud().isEmpty()
                        && !Uart.agree(speed.baud(), home)
                        && wayBack.reaches(speed.baud()))
            .filter(
                speed ->
                    wayBack.risk(SpeedCodes.code(profile, speed.code())).hazard()
                        == Hazard.RESTORABLE)
            .filter(speed -> !seen.containsKey(SpeedCodes.code(profile, speed.code())))
            .limit(2)
            .toList();
    for (Speed speed : others) {
      if (admission.seemsLocked()
          || link.belief().speed().landings().values().stream()
              .anyMatch(SpeedBelief.Landing::moved)) {
        break;
      }
      link.note("asking whether the unit came with its speed locked");
      link.guard().permit(Permit.restoring(keeper::journal));
      Bytes command = SpeedCodes.code(profile, speed.code()).bytes();
      link.send(command);
      link.baud(speed.baud());
      link.pace();
      boolean found =
          unit.contact().awaitAnswer(UnitLink.AMPLE)
              || unit.search().anywhere(List.of(speed.baud(), home));
      int landed = link.baud();
      if (found && !Uart.agree(landed, speed.baud()) && !Uart.agree(landed, home)) {
        findings.add(
            new UnitFinding(
                UnitFinding.Kind.WRONG_SPEED,
                "%s should select %s baud, but the unit went to %s."
                    .formatted(command, speed.baud(), landed)));
      }
      keeper
          .restore(false, found)
          .workedRound()
          .forEach(what -> findings.add(UnitKeeper.workedRound(what)));
    }
    link.guard().permit(Permit.VOLATILE);
    return findings;
  }
}
