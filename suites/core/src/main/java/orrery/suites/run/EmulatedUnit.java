package orrery.suites.run;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Setting;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** An emulated unit that runs each case on the link that it needs. */
public final class EmulatedUnit {
  private final Profile profile;
  private final List<Fault> faults;
  private final SessionPolicy policy;
  private final boolean prefersI2c;
  private final UnaryOperator<Rig> fitting;
  private final Map<Boolean, Session> sessions = new ConcurrentHashMap<>();

  /**
   * Opens nothing yet.
   *
   * @param prefersI2c whether a case that suits either link goes over I²C
   * @param fitting what is done to each rig, such as {@link Rig#bare}
   */
  public EmulatedUnit(
      Profile profile,
      List<Fault> faults,
      SessionPolicy policy,
      boolean prefersI2c,
      UnaryOperator<Rig> fitting) {
    this.profile = profile;
    this.faults = faults;
    this.policy = policy;
    this.prefersI2c = prefersI2c;
    this.fitting = fitting;
  }

  /** The session on the preferred link. Throws {@link RigFailure} if the unit never answers. */
  public Session session() {
    return session(prefersI2c);
  }

  /** The session on the link that a case needs. */
  public Session session(Case each) {
    boolean i2c = each.needs().contains(Need.Plain.I2C);
    boolean serial =
        each.needs().contains(Need.Plain.SERIAL)
            || (prefersI2c
                && HazardAnalysis.of(each.sends(), profile).changes().contains(Setting.SPEED));
    return session(i2c || (prefersI2c && !serial));
  }

  private Session session(boolean i2c) {
    return sessions.computeIfAbsent(
        i2c,
        key -> {
          EmulatedRig rig = EmulatedRig.of(profile).faults(faults);
          return Session.open(
              fitting.apply(i2c ? rig.i2c(EmulatedRig.Mode.BIT_BANGED) : rig.serial()),
              profile,
              policy);
        });
  }
}
