package orrery.suites.keeping;

import orrery.fixtures.model.Profile;

/** A unit answered until its commands were locked, and has not since they were unlocked. */
public final class StillLocked extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StillLocked(Profile profile) {
    super(
        "The unit has not answered since it was locked: its lock does not let go, unless the cable"
            + " came out at that moment.\n"
            + Rescue.byHand(profile));
  }
}
