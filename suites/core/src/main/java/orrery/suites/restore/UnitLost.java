package orrery.suites.restore;

import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitSilent;

/**
 * A unit that had been given a stored command answers nowhere. The message gives the next steps.
 */
public final class UnitLost extends UnitSilent {
  private static final long serialVersionUID = 1L;

  private final boolean byItsLock;

  UnitLost(String what, UnitLink link, boolean byItsLock) {
    super(what + otherCauses(link.rig().link()) + "\n" + byHand(link.profile()));
    this.byItsLock = byItsLock;
  }

  /** Whether it fell silent at its first command lock, which is far likelier than a loose cable. */
  public boolean byItsLock() {
    return byItsLock;
  }

  /** What a person can do for a unit that no software can reach. */
  static String byHand(Profile profile) {
    if (!profile.has(Trait.OVERRIDE_JUMPER)) {
      return "This model takes its speed and address from jumpers J0 to J3, and replies only at TTL levels.";
    }
    return """
        To reach it by hand (%s, on the manual override):
          1. Switch it off, fit the override jumper, and switch it on. It is now at %s baud, address %s.
          2. Take the jumper out, leaving the power on.
          3. Run orrery recover --overridden with the same rig flags, which stores the right settings."""
        .formatted(profile.manual(), profile.baud(), profile.address());
  }
}
