package orrery.suites.unit;

import orrery.rigs.rig.RigFailure;

/** The link works, but the unit does not answer on it. A loose cable looks the same. */
public class UnitSilent extends RigFailure {
  private static final long serialVersionUID = 1L;

  public UnitSilent(String message) {
    super(message);
  }
}
