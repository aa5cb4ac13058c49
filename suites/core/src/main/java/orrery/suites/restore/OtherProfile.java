package orrery.suites.restore;

import orrery.rigs.rig.RigFailure;

/** A unit's entry was made under another profile than the present one, whose codes may differ. */
final class OtherProfile extends RigFailure {
  private static final long serialVersionUID = 1L;

  private final transient Candidate candidate;

  OtherProfile(Candidate candidate) {
    super(
        "%s. It used the profile %s, so this one put nothing back. Run orrery recover with the same rig flags."
            .formatted(candidate.cutShort(), candidate.profileName()));
    this.candidate = candidate;
  }

  Candidate candidate() {
    return candidate;
  }
}
