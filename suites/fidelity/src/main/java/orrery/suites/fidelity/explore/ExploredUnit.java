package orrery.suites.fidelity.explore;

import java.util.List;
import java.util.function.Supplier;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** One of the two units that are explored. */
public interface ExploredUnit {
  /** The session for the next sequence. */
  Session session();

  /** How a saved script names it. */
  String name();

  /** An emulator that is new for each sequence. */
  static ExploredUnit emulated(Profile profile, List<Fault> faults, String name) {
    return of(
        name,
        () ->
            Session.open(
                EmulatedRig.of(profile).faults(faults).serial(),
                profile,
                SessionPolicy.standard()));
  }

  static ExploredUnit of(String name, Supplier<Session> sessions) {
    return new ExploredUnit() {
      @Override
      public Session session() {
        return sessions.get();
      }

      @Override
      public String name() {
        return name;
      }
    };
  }
}
