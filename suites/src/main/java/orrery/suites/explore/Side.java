package orrery.suites.explore;

import java.util.List;
import java.util.function.Supplier;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.session.Policy;
import orrery.suites.session.Session;

/** One of the two units that are explored. */
public interface Side {
  /** The session for the next sequence. */
  Session session();

  /** How a saved script names it. */
  String name();

  /** An emulator that is new for each sequence. */
  static Side emulated(Profile profile, List<Fault> faults, String name) {
    return of(
        name,
        () ->
            Session.open(
                EmulatedRig.of(profile).faults(faults).serial(), profile, Policy.standard()));
  }

  static Side of(String name, Supplier<Session> sessions) {
    return new Side() {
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
