package orrery.suites.line.plan;

import java.nio.file.Path;
import java.util.Arrays;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.UnitRegister;
import orrery.suites.run.Interruption;
import orrery.suites.session.SessionPolicy;

/** Takes emulated units through plans, on virtual time. */
final class Trials {
  static EmulatedRig unit(Profile profile, String... faults) {
    return EmulatedRig.of(profile)
        .faults(Arrays.stream(faults).map(name -> Faults.named(profile, name)).toList());
  }

  static Plan builtIn(String name, Profile profile) {
    return Plan.load(name, Path.of(""), profile);
  }

  static Acceptance acceptance(Plan plan, String unit) {
    AttemptRequest request = new AttemptRequest(unit, new Attempt.Origin("line", "A", "op", "L7"));
    return new Acceptance(plan, request, SessionPolicy.standard(), UnitRegister.NONE);
  }

  static Acceptance.Result run(Acceptance acceptance, Rig rig) {
    return acceptance.run(() -> rig, (id, done, total) -> {}, new Interruption());
  }

  static Acceptance.Result run(Plan plan, String unit, Rig rig) {
    return run(acceptance(plan, unit), rig);
  }

  static Attempt attempt(Plan plan, Rig rig) {
    return run(plan, "SN-0258", rig).attempt();
  }
}
