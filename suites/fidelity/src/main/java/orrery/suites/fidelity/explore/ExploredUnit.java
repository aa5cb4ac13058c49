package orrery.suites.fidelity.explore;

import java.util.List;
import java.util.function.Supplier;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/**
 * One of the two units that are explored.
 *
 * @param name how a saved script names it
 * @param sessions gives the session for the next sequence
 */
public record ExploredUnit(String name, Supplier<Session> sessions) {
  /** An emulator that is new for each sequence. */
  public static ExploredUnit emulated(Profile profile, List<Fault> faults, String name) {
    return new ExploredUnit(
        name,
        () ->
            Session.open(
                EmulatedRig.of(profile).faults(faults).serial(),
                profile,
                SessionPolicy.standard()));
  }

  Session session() {
    return sessions.get();
  }
}
