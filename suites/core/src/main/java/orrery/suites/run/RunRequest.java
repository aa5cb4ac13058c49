package orrery.suites.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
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
  /** Throws {@link BadInput} if the parts do not go together. */
  public RunRequest {
    if (!faults.isEmpty() && (!rig.isEmulator() || rig.model().isEmpty())) {
      throw new BadInput("--fault is for the emulator of one model: give --model, and no rig.");
    }
  }

  /** Whether it is all the built-in cases of a built-in model, on a real rig. */
  boolean isStandardOnRealRig() {
    return !rig.isEmulator()
        && selection.equals(new CaseSelection(List.of(), List.of(), List.of()))
        && rig.model().map(Profiles::isBuiltIn).orElse(true);
  }

  /** What is allowed, but is probably not what the user meant. */
  List<String> warnings() {
    return rig.model().stream()
        .filter(profile -> selection.scripts().isEmpty() && !Profiles.ids().contains(profile.id()))
        .map(
            profile ->
                "No built-in script is for the id \""
                    + profile.id()
                    + "\", so only the measurements run."
                    + " A profile that extends a model and leaves out \"id\" gets that model's scripts.")
        .toList();
  }

  /** The models that the run may turn out to be about. */
  List<Profile> candidates() {
    return rig.model().map(List::of).orElseGet(Profiles::all);
  }
}
