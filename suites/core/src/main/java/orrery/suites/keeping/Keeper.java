package orrery.suites.keeping;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Wiring;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.wire.Wire;

/** Looks after one unit during a session: journals before a case, and restores after it. */
public final class Keeper {
  private static final Set<Setting> EVERY_SETTING = Set.of(Setting.values());

  // The bit that silences a unit (LCD2041 Technical Manual 2.1, §9.3).
  private static final int COMMAND_LOCK = 0x40;

  private final Wire wire;
  private final Finder finder;
  private final Optional<Journal> journal;
  private final Optional<Path> file;
  private Entry original;
  // What the session itself has changed for as long as it lasts: the reply route, on I²C.
  private Bytes standing = Bytes.EMPTY;
  private Bytes unrestored = Bytes.EMPTY;
  private Bytes atRisk = Bytes.EMPTY;
  private boolean markConfirmed;
  private boolean lockLetsGo;
  private int baud;

  /** With no journal, as for an emulator in process, old values are kept in memory alone. */
  public Keeper(Wire wire, Finder finder, Optional<Journal> journal, String label) {
    this.wire = wire;
    this.finder = finder;
    this.journal = journal;
    this.baud = wire.baud();
    this.file = journal.map(Journal::newFile);
    Wiring wiring = wire.rig().wiring();
    this.original =
        new Entry(
            wiring.place(),
            wire.profile().id(),
            label,
            Identity.UNKNOWN,
            wire.baud(),
            wire.address(),
            wire.serial().isPresent(),
            wiring.lock().orElse(0),
            Bytes.EMPTY);
  }

  /** The speed at which cases start: the first, unless the unit would not go back to it. */
  public int baud() {
    return baud;
  }

  public I2cAddress address() {
    return original.address();
  }

  public Identity identity() {
    return original.identity();
  }

  /** Takes note that the unit came at the host's present speed, not at the one that was given. */
  public void foundElsewhere() {
    baud = wire.baud();
    original = original.at(baud);
  }

  /** Takes note of who the unit is. */
  public void meet(Identity identity) {
    original = original.with(identity, Bytes.EMPTY);
    markConfirmed = false;
    finder.expect(identity.type());
    if (!standing.isEmpty()) {
      writeJournal();
    }
    if (!identity.type().isEmpty()
        && wire.serial().isPresent()
        && baud() != wire.profile().baud()) {
      journal.ifPresent(kept -> kept.noteChosenSpeed(baud()));
    }
  }

  /** Switches replies to I²C until {@link #close}, on a model that needs it. */
  public void routeRepliesToI2c() {
    original = original.withSerialReplies(true);
    standing = wire.profile().commands().bytes("route-replies", 0);
    writeJournal();
    wire.outgoing().permit(Hazard.RESTORABLE, Set.of(Setting.REPLY_ROUTE));
    wire.send(standing);
  }

  /** Switches replies to I²C again if a restart has undone it, then guards as for that case. */
  public void renewRoute(HazardAnalysis running) {
    if (!standing.isEmpty() && !finder.answers()) {
      permitRestoring(Hazard.RESTORABLE);
      wire.send(standing);
    }
    wire.outgoing().permit(running.hazard(), running.changes());
  }

  /** Brings back a unit that a wipe of its memory has left at the factory's speed or address. */
  public boolean reclaim() {
    CommandTable commands = wire.profile().commands();
    if (!commands.has("set-baud")) {
      return false;
    }
    atRisk =
        wire.serial().isPresent()
            ? commands.bytes("set-baud", wire.profile().speeds().get(0).code())
            : commands.bytes("set-address", wire.profile().address().eightBit());
    writeJournal();
    return after(false).isEmpty();
  }

  /** Journals what a case may change. False if the old customer data could not be read for sure. */
  public boolean before(HazardAnalysis exposure) {
    if (exposure.changes().contains(Setting.CUSTOMER_DATA) && !markConfirmed) {
      // One corrupt reply would be written back as if it were the owner's data.
      Bytes first = identity().mark();
      if (first.isEmpty() || !Identity.answer(wire, "read-customer-data").equals(first)) {
        return false;
      }
      markConfirmed = true;
    }
    atRisk =
        Bytes.join(
            exposure.calls().stream()
                .filter(call -> call.command().changes().isPresent())
                .map(
                    call ->
                        Bytes.of(Command.PREFIX, call.command().opcode()).plus(call.arguments()))
                .distinct()
                .toList());
    if (!atRisk.isEmpty()) {
      writeJournal();
    }
    return true;
  }

  /** Lets the commands of a restore or a rescue through the guard. */
  public void permitRestoring(Hazard atLeast) {
    wire.outgoing()
        .permit(atLeast.exceeds(Hazard.RESTORABLE) ? atLeast : Hazard.RESTORABLE, EVERY_SETTING);
  }

  /**
   * Finds the unit and puts back what the case may have changed. Gives what could not be.
   *
   * @param keepData whether new customer data is meant to stay, as in provisioning
   * @throws RigFailure if the unit cannot be found
   * @throws StillLocked if the first command lock that it was given has silenced it for good
   */
  public List<String> after(boolean keepData) {
    if (atRisk.isEmpty()) {
      return List.of();
    }
    Entry working = original.with(identity(), atRisk).withSerialReplies(wire.serial().isPresent());
    Restorer restorer = new Restorer(wire, finder, working);
    boolean locked = setsCommandLock(atRisk);
    boolean opened = restorer.findAndOpen();
    if (!opened && !restorer.rescue()) {
      // Once a lock has been seen to let go, a pulled cable is the likelier cause.
      if (locked && !lockLetsGo) {
        throw new StillLocked(wire.profile());
      }
      throw new RigFailure(
          "The unit on "
              + original.place()
              + " stopped answering while a setting was changed. Check"
              + " the cable and the power, then run orrery recover: the old values are in the journal.");
    }
    lockLetsGo |= locked && opened;
    List<String> left = restorer.restore(!keepData);
    if (keepData) {
      meet(Identity.read(wire, identity().type()));
    }
    baud = wire.baud();
    unrestored = left.isEmpty() ? unrestored : unrestored.plus(atRisk);
    atRisk = Bytes.EMPTY;
    if (!finder.answersWhereExpected()) {
      wire.settle();
    }
    writeJournal();
    return left;
  }

  private boolean setsCommandLock(Bytes sent) {
    return HazardAnalysis.of(sent, wire.profile()).calls().stream()
        .filter(call -> HazardAnalysis.changes(call, Setting.LOCK))
        .anyMatch(call -> (call.arguments().get(call.arguments().size() - 1) & COMMAND_LOCK) != 0);
  }

  /** Undoes what the session itself changed. Gives a warning for anything that is still changed. */
  public List<String> close() {
    if (!standing.isEmpty() && atRisk.isEmpty()) {
      permitRestoring(Hazard.RESTORABLE);
      if (new Restorer(wire, finder, original.with(identity(), standing))
          .restore(false)
          .isEmpty()) {
        standing = Bytes.EMPTY;
        writeJournal();
      }
    }
    return standing.plus(unrestored).plus(atRisk).isEmpty()
        ? List.of()
        : List.of(
            "The unit is not as it came. Run orrery recover with the same rig flags."
                + file.map(path -> " Its old values are in " + path).orElse(""));
  }

  private void writeJournal() {
    Bytes sent = standing.plus(unrestored).plus(atRisk);
    if (journal.isPresent() && sent.isEmpty()) {
      journal.get().remove(file.orElseThrow());
    } else if (journal.isPresent()) {
      journal.get().write(file.orElseThrow(), original.with(identity(), sent));
    }
  }
}
