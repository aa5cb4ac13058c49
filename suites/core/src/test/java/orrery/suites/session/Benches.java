package orrery.suites.session;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.I2cAddress;
import orrery.reports.record.CaseResult;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Link;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.Wiring;
import orrery.suites.bench.Case;
import orrery.suites.script.Scripts;

/** Scripts and rigs for tests of the session. */
public final class Benches {
  public static final Profile LCD = Profiles.load("lcd2041");

  public static List<Case> cases(Profile profile, String script) {
    return Scripts.read(UserText.decode("t.hil", script.getBytes(StandardCharsets.UTF_8)), profile);
  }

  public static List<CaseResult> run(
      Rig rig, Profile profile, SessionPolicy policy, String script) {
    try (Session session = Session.open(rig, profile, policy)) {
      return cases(profile, script).stream().map(session::run).toList();
    }
  }

  public static List<CaseResult> onEmulator(Profile profile, String script) {
    return run(EmulatedRig.of(profile).serial(), profile, SessionPolicy.standard(), script);
  }

  /** An emulated rig that says it is real, so that the journal and the hazard rules apply. */
  public static Rig asReal(Rig rig, Link link, boolean bare) {
    Wiring wiring = rig.wiring();
    Optional<I2cAddress> address = link instanceof I2cLink ? wiring.address() : Optional.empty();
    Controls all = rig.controls();
    return new Rig(
        new Wiring(
            wiring.kind(),
            "/dev/test",
            "",
            true,
            true,
            address,
            OptionalInt.empty(),
            false,
            List.of("--port", "/dev/test")),
        rig.clock(),
        link,
        bare ? Senses.NONE : rig.senses(),
        bare
            ? Controls.NONE
            : new Controls(
                all.power(), all.override(), all.memoryLock(), all.keys(), Optional.empty()),
        () -> {});
  }

  /** The same rig, with a rig file's word on the unit's lock level. */
  public static Rig withLock(Rig rig, int level) {
    Wiring bare = rig.wiring();
    return rig.withWiring(
        bare.withUnit(true, bare.address(), OptionalInt.of(level), false, bare.flags()));
  }

  public static Rig cable(Rig rig) {
    return asReal(rig, rig.link(), true);
  }
}
