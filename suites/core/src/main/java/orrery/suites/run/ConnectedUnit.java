package orrery.suites.run;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.identify.Identification;
import orrery.suites.identify.Identifier;
import orrery.suites.keeping.Journal;
import orrery.suites.keeping.Recovery;
import orrery.suites.session.SessionPolicy;
import orrery.suites.wire.Wire;

/** A real unit on its open rig, with its model known: named by the user, or else identified. */
public record ConnectedUnit(Profile profile, Rig rig, List<String> told) implements AutoCloseable {
  /** Opens a real rig. With no model named, first finds the unit's speed and model. */
  public static ConnectedUnit open(RigChoice choice, SessionPolicy policy, Operator operator) {
    if (choice.model().isPresent()) {
      Profile profile = choice.model().get();
      return new ConnectedUnit(profile, choice.open(profile, operator), List.of());
    }
    List<String> told = new ArrayList<>();
    Identification found;
    try (Rig link = choice.openLink(operator)) {
      // A unit that a killed run left locked would not answer, so it is put back first.
      Journal journal = new Journal(policy.home(), link.wiring().place());
      journal
          .model()
          .flatMap(Profiles::named)
          .ifPresent(
              profile -> {
                Recovery recovery = new Recovery(new Wire(link, profile), journal);
                recovery.fromJournal(policy.label(), false);
                told.addAll(recovery.told());
              });
      found = Identifier.identify(link, false);
    }
    Profile profile = found.profile().orElseThrow(() -> new RigFailure(found.describe()));
    told.add("No model was named. " + found.summary());
    Rig rig = choice.open(profile, operator);
    if (rig.link() instanceof SerialLink serial) {
      serial.setBaud(found.baud());
    }
    return new ConnectedUnit(profile, rig, told);
  }

  @Override
  public void close() {
    rig.close();
  }
}
