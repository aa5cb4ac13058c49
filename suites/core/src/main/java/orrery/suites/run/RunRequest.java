package orrery.suites.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.session.SessionPolicy;

/**
 * All that a run is asked to do.
 *
 * @param faults faults to give the emulator, by name, in a run with no real rig
 * @param deviations a file of known deviations
 */
public record RunRequest(
    RigChoice rig,
    CaseSelection selection,
    SessionPolicy policy,
    List<String> faults,
    Optional<Path> deviations,
    Optional<Path> out) {
  /** The models that the run may turn out to be about. */
  public List<Profile> candidates() {
    return rig.model().map(List::of).orElseGet(Profiles::all);
  }
}
