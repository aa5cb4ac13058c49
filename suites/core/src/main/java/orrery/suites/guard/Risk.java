package orrery.suites.guard;

import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Uart;

/**
 * A hazard, and what brings it about.
 *
 * @param cause a command's name or a clause, such as "this port cannot run at 76800 baud"
 */
public record Risk(Hazard hazard, String cause) {
  /** Nothing lasts. */
  public static final Risk NONE = new Risk(Hazard.VOLATILE, "");

  /** The hazard of a command that the unit may hear although none was meant. */
  public static Risk misheard(Command command, UnitBelief belief, int hostBaud) {
    SpeedBelief speed = belief.speed();
    String unit;
    if (speed.isShownAt(hostBaud)) {
      unit = belief.isInDoubt() ? "a unit that is out of step" : "a unit that decodes otherwise";
    } else {
      unit =
          speed.likely().stream()
              .filter(baud -> speed.shown() && !Uart.agree(baud, hostBaud))
              .map(baud -> "a unit at %s baud, with the host at %s,".formatted(baud, hostBaud))
              .findFirst()
              .orElse("a unit whose speed is not known");
    }
    return new Risk(
        command.hazard() == Hazard.FORBIDDEN ? Hazard.FORBIDDEN : Hazard.PERMANENT,
        unit + " could hear " + command.name());
  }

  public Risk worse(Risk other) {
    return other.hazard.exceeds(hazard) ? other : this;
  }
}
