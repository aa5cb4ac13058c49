package orrery.suites.guard;

import orrery.fixtures.protocol.Hazard;

/** Bytes were kept from a unit, and none of them was sent. The message says why. */
public final class Refused extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Hazard hazard;

  public Refused(Hazard hazard, String reason) {
    super(reason);
    this.hazard = hazard;
  }

  public Hazard hazard() {
    return hazard;
  }
}
