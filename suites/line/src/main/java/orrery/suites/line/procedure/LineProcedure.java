package orrery.suites.line.procedure;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import orrery.fixtures.input.BadInput;
import orrery.suites.line.delivery.VerdictDelivery;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.History;
import orrery.suites.line.history.LabelText;
import orrery.suites.line.history.StationMemory;
import orrery.suites.line.history.UnitLookup;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.AttemptRequest;
import orrery.suites.line.plan.Plan;
import orrery.suites.line.rules.LineRules;
import orrery.suites.line.rules.ScannedLabel;
import orrery.suites.session.SessionPolicy;

/** Lets units into test by a line's rules, and sees each verdict stored and passed on. */
public final class LineProcedure implements AutoCloseable {
  private final History history;
  private final SessionPolicy policy;
  private final VerdictDelivery delivery;

  /** The log is told of trouble with a receiver or a command. */
  public LineProcedure(History history, SessionPolicy policy, Consumer<String> log) {
    this.history = history;
    this.policy = policy;
    delivery = new VerdictDelivery(history.local(), log);
  }

  public VerdictDelivery delivery() {
    return delivery;
  }

  /**
   * Checks all that can be checked before anything is sent or stored. Throws {@link BadInput} in
   * words for the operator. A lot on the label outranks the origin's.
   *
   * @param wiring text that changes whenever the slot is connected to something else
   */
  public AdmittedUnit admit(
      ScannedLabel label, Attempt.Origin given, String wiring, Plan plan, LineRules rules)
      throws UnitOnHold {
    Attempt.Origin origin =
        new Attempt.Origin(
            LabelText.of("station's name", given.station()),
            LabelText.of("slot's name", given.slot()),
            LabelText.of("operator's name", given.operator()),
            LabelText.of("lot", label.lot().isEmpty() ? given.lot() : label.lot()));
    AttemptDetails.Reference reference = rules.reference(label.unit());
    history.local().requireRoom();
    UnitLookup lookup = new UnitLookup(history, label.unit(), origin);
    if (reference == AttemptDetails.Reference.NONE) {
      rules.check(label.unit(), origin);
      Optional<String> due = referencesDue(origin.station(), origin.slot(), wiring, plan, rules);
      if (due.isPresent()) {
        throw new BadInput("Slot " + origin.slot() + " is closed. " + due.get());
      }
      Optional<String> hold = rules.hold(lookup.unit());
      if (hold.isPresent()) {
        throw new UnitOnHold(lookup.unit().id(), hold.get());
      }
    }
    AttemptRequest request = new AttemptRequest(lookup.unit().id(), origin, reference);
    return new AdmittedUnit(
        new Acceptance(plan, request, policy, lookup),
        wiring,
        history.local(),
        delivery,
        rules.onVerdict());
  }

  /** What a slot needs before it may test production units; nothing if it is open. */
  public Optional<String> referencesDue(
      String station, String slot, String wiring, Plan plan, LineRules rules) {
    StationMemory memory = history.local().station(station);
    Function<AttemptDetails.Reference, Optional<StationMemory.ReferenceCheck>> latest =
        kind -> memory.check(slot, wiring, plan.profile().id(), kind);
    return rules.references().flatMap(units -> units.due(latest, plan.hash(), Instant.now()));
  }

  @Override
  public void close() {
    delivery.close();
  }
}
