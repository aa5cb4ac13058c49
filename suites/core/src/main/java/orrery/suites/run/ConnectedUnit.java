package orrery.suites.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.reports.record.UnitFinding;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.identify.Identification;
import orrery.suites.identify.Identifier;
import orrery.suites.restore.Recovery;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/**
 * A real unit from the opening of its rig until it has been put back and the rig let go. Its model
 * is known: named by the user, or else identified.
 */
public final class ConnectedUnit implements AutoCloseable {
  private final Profile profile;
  private final Rig rig;
  private final SessionPolicy policy;
  private final List<String> told = new ArrayList<>();
  private final List<UnitFinding> earlier = new ArrayList<>();
  private Optional<Session> session = Optional.empty();

  /** Takes over a rig that is open already. Nothing is sent yet. */
  public ConnectedUnit(Profile profile, Rig rig, SessionPolicy policy) {
    this.profile = profile;
    this.rig = rig;
    this.policy = policy;
  }

  /** Opens a real rig. With no model named, first finds the unit's speed and model. */
  public static ConnectedUnit open(RigChoice choice, SessionPolicy policy, Operator operator) {
    if (choice.model().isPresent()) {
      Profile profile = choice.model().get();
      return new ConnectedUnit(profile, choice.open(profile, operator), policy);
    }
    List<UnitFinding> earlier;
    Identification found;
    try (Rig link = choice.openLink(operator)) {
      // A unit that a killed run left locked would not answer, so it is put back first.
      earlier = Recovery.beforeIdentifying(link, policy.home(), policy.label(), policy.progress());
      found = Identifier.beforeTesting(link, policy.home());
    }
    Profile profile = found.profile().orElseThrow(() -> new RigFailure(found.describe()));
    Rig rig = choice.open(profile, operator);
    if (rig.link() instanceof SerialLink serial) {
      serial.setBaud(found.baud());
    }
    ConnectedUnit unit = new ConnectedUnit(profile, rig, policy);
    unit.told.add("No model was named. " + found.summary());
    unit.earlier.addAll(earlier);
    return unit;
  }

  public Profile profile() {
    return profile;
  }

  public Rig rig() {
    return rig;
  }

  /** What was found out while the model was identified. */
  public List<String> told() {
    return List.copyOf(told);
  }

  /** Greets the unit, the first time. Throws {@link RigFailure} if it does not answer. */
  public Session session(Interruption interruption) {
    if (session.isEmpty()) {
      session = Optional.of(Session.open(rig, profile, policy, earlier));
    }
    return interruption.watch(session.get());
  }

  /** Puts the unit back, and lets go of the rig even if that fails. */
  @Override
  public void close() {
    try (rig) {
      session.ifPresent(Session::close);
    }
  }
}
