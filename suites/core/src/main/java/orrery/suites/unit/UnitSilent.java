package orrery.suites.unit;

import orrery.rigs.rig.RigFailure;
import orrery.suites.link.UnitLink;

/** The link works, but the unit does not answer on it. A loose cable looks the same. */
public class UnitSilent extends RigFailure {
  private static final long serialVersionUID = 1L;

  public UnitSilent(String message) {
    super(message);
  }

  /** A sentence to add where a network lies on the way, whose stall looks the same; or empty. */
  public static String overNetwork(UnitLink link) {
    return link.serial().flatMap(port -> port.delays().network()).isPresent()
        ? " It may also be the network or the port's server."
        : "";
  }
}
