package orrery.suites.restore;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Rig;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitProof;

/**
 * What {@code orrery recover} was asked to do.
 *
 * @param model empty if the journal or the unit's answers are to say
 * @param sameUnit a person's word that this is the unit of {@code entry}, or of the port's newest
 * @param overridden whether a person has started the unit with its override jumper
 * @param progress is told what is being done and found, a line at a time
 */
public record RecoverRequest(
    Optional<Profile> model,
    boolean sameUnit,
    Optional<Path> entry,
    boolean unlock,
    boolean resetSpeed,
    boolean clearData,
    boolean overridden,
    Consumer<String> progress) {

  /**
   * Restores the unit from the journal, or with no entry rescues it.
   *
   * @return false if this port's entry is about another unit
   * @throws RigFailure with the steps to take by hand, if the unit cannot be reached or restored
   */
  public boolean run(Rig rig, Journal journal) {
    if (!rig.wiring().replies()) {
      throw new BadInput(
          "A unit that never replies cannot be found or checked, so recover sends it nothing. A run gives it nothing that lasts.");
    }
    Optional<Path> vouched =
        entry
            .map(journal::entryNamed)
            .or(
                () ->
                    journal.entries().stream()
                        .filter(Journal.Open::here)
                        .map(Journal.Open::file)
                        .findFirst())
            .filter(file -> sameUnit);
    Optional<Profile> known = model.or(() -> Recovery.journalledModel(journal, ""));
    // A unit that is silent is taken for the model that has a lock to silence it.
    UnitAccess unit = access(rig, known.orElseGet(LaterGeneration::characterModel), overridden);
    Rescue rescue = new Rescue(rig, journal, this, unit.link().baud(), unit.link().address());
    if (known.isEmpty() && !overridden) {
      FirstContact.withUnknownModel(rig, unit, journal);
    }
    Optional<Boolean> done = fromJournal(rig, unit, journal, vouched);
    if (done.isPresent()) {
      return done.get();
    }
    Reconnection.State state = rescue.reach(unit);
    if (state == Reconnection.State.LOST) {
      throw rescue.lost(unit.link());
    }
    Optional<UnitProof> proof = unit.link().canAsk() ? unit.prove() : Optional.empty();
    if (known.isEmpty() && proof.isPresent()) {
      Profile identified =
          proof
              .get()
              .model()
              .orElseThrow(
                  () -> new BadInput("The unit answers, but as no known model. Give --model."));
      if (!identified.id().equals(unit.link().profile().id())) {
        unit = access(rig, identified, state == Reconnection.State.OVERRIDDEN);
        unit.contact().leadIn(Bytes.EMPTY);
        done = fromJournal(rig, unit, journal, vouched);
        if (done.isPresent()) {
          return done.get();
        }
        proof = unit.prove();
      }
    }
    proof.filter(UnitProof::later).ifPresent(later -> progress.accept(later.mismatch()));
    progress.accept(rescue.bringBack(unit, state, proof));
    return true;
  }

  /** Empty if the journal has nothing to say about this unit or this port. */
  private Optional<Boolean> fromJournal(
      Rig rig, UnitAccess unit, Journal journal, Optional<Path> vouched) {
    Recovery recovery = new Recovery(unit, journal);
    boolean named = model.flatMap(Profile::file).isPresent();
    boolean restored;
    try {
      restored = recovery.run(new Recovery.Request("", true, unlock, vouched, named));
    } catch (OtherProfile other) {
      recovery.findings().forEach(finding -> progress.accept(finding.text()));
      Candidate own = other.candidate();
      UnitAccess again = access(rig, own.profile(), unit.link().controls().isOverridden());
      return fromJournal(rig, again, journal, Optional.of(own.file()));
    }
    recovery.notices().forEach(progress);
    recovery.findings().forEach(finding -> progress.accept(finding.text()));
    return restored || recovery.waitsForAnother() ? Optional.of(restored) : Optional.empty();
  }

  private UnitAccess access(Rig rig, Profile profile, boolean startedOverridden) {
    UnitAccess unit = UnitAccess.of(rig, profile, progress);
    unit.link().relax(true);
    if (startedOverridden) {
      unit.link().controls().overriddenByHand();
    }
    return unit;
  }
}
