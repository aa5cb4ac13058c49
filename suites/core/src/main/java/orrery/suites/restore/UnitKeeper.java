package orrery.suites.restore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.UnitFinding;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Wiring;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.guard.LockBelief;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.Permit;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;
import orrery.suites.unit.UnitIdentity;

/**
 * Looks after one unit during a session. The guard shows it each stored command before that goes
 * out, so the journal holds what was really sent, whatever a case declared.
 */
public final class UnitKeeper {
  private final UnitAccess unit;
  private final UnitLink link;
  private final Journal journal;
  private final SessionEntry entry;
  private List<Token.Call> plannedData = List.of();
  private boolean markConfirmed;
  private boolean lockLetsGo;
  private int baud;

  public UnitKeeper(UnitAccess unit, Journal journal, String label) {
    this.unit = unit;
    this.link = unit.link();
    this.journal = journal;
    this.baud = link.baud();
    Wiring wiring = link.rig().wiring();
    this.entry =
        new SessionEntry(
            journal,
            new JournalEntry.Origin(wiring, link.profile(), label),
            new JournalEntry.Settings(
                baud, link.address(), link.serial().isPresent(), wiring.lock().orElse(0)));
  }

  /** The finding for something that a unit did wrongly while it was being put back. */
  public static UnitFinding workedRound(String what) {
    return new UnitFinding(
        UnitFinding.Kind.RESTORE_WORKED_ROUND,
        "The unit was put back, but not as its manual says: " + what + ".");
  }

  /** The speed at which cases start: the first, unless the unit would not go back to it. */
  public int baud() {
    return baud;
  }

  /** The speed at which it came. */
  public int firstBaud() {
    return entry.old().baud();
  }

  public I2cAddress address() {
    return entry.old().address();
  }

  public UnitIdentity identity() {
    return entry.identity();
  }

  /** Takes note of who the unit is, and that it came at the host's present speed. */
  public void meet(UnitIdentity known) {
    baud = link.baud();
    entry.describe(known, entry.old().at(baud));
  }

  /** Notes the unit's speed as its owner's choice, unless a test may have left it there. */
  public void noteSpeed() {
    boolean suspect =
        journal.all().stream()
            .filter(open -> !open.file().equals(entry.file()))
            .map(Journal.Open::entry)
            .anyMatch(
                other -> other.identity().equals(identity()) && other.settings().baud() != baud);
    if (!suspect) {
      journal.noteChosenSpeed(baud, identity());
    }
  }

  /** Sends a command whose effect lasts until {@link #close}: replies on I²C, or a lifted lock. */
  public void stand(String command, int argument) {
    Token.Call call = call(command, argument);
    if (call.changes(Setting.REPLY_ROUTE)) {
      entry.describe(identity(), entry.old().withSerialReplies(true));
    }
    entry.addStanding(call, sentNow(call));
    sendStanding(call);
  }

  /**
   * Lifts a command lock for the session, wherever the unit is. It cannot be asked first, so this
   * is done only on a rig file's word. False if it stays silent.
   */
  public boolean openSilenced() {
    entry.addStanding(call("set-lock", 0), JournalEntry.Last.UNKNOWN);
    link.guard().permit(Permit.restoring(call -> {}));
    Reconnection.State state =
        new Reconnection(unit, entry.with(entry.standing(), entry.old())).search();
    link.guard().permit(Permit.VOLATILE);
    return state != Reconnection.State.LOST;
  }

  private Token.Call call(String command, int argument) {
    Bytes bytes = link.profile().commands().bytes(command, argument);
    return HazardAnalysis.of(bytes, link.profile()).calls().get(0);
  }

  /** Sends again what a restart may have undone, apart from the settings that a case is testing. */
  public void renewStanding(Set<Setting> tested) {
    for (Token.Call call : entry.standing()) {
      boolean undone =
          call.changes(Setting.LOCK)
              ? !link.belief().lock().is(0)
              : !unit.contact().answers(UnitContact.BRIEF);
      if (tested.stream().noneMatch(call::changes) && undone) {
        sendStanding(call);
      }
    }
  }

  private void sendStanding(Token.Call call) {
    Permit before = link.guard().permit();
    link.guard().permit(Permit.restoring(each -> {}));
    try {
      link.send(call.bytes());
    } finally {
      link.guard().permit(before);
    }
  }

  /** Says which customer data the next case means to write, since a kill can cut a write short. */
  public void expect(HazardAnalysis analysis) {
    plannedData =
        analysis.calls().stream().filter(call -> call.changes(Setting.CUSTOMER_DATA)).toList();
  }

  /** Returns once a command that is about to go out is in the journal, with the old values. */
  public void journal(Token.Call call) {
    if (call.command().changes().isPresent()) {
      List<Token.Call> also = call.changes(Setting.CUSTOMER_DATA) ? plannedData : List.of();
      entry.add(Stream.concat(Stream.of(call), also.stream()).toList(), sentNow(call));
    }
  }

  // The old values are on disk already, so a disk that has filled up since must not stop a restore.
  private void noteWhileRestoring(Token.Call call) {
    try {
      entry.noteLast(sentNow(call));
    } catch (RigFailure unwritten) {
      link.note(String.valueOf(unwritten.getMessage()));
    }
  }

  private JournalEntry.Last sentNow(Token.Call call) {
    return new JournalEntry.Last(
        link.baud(), call.changes(Setting.SPEED) ? call.bytes() : Bytes.EMPTY);
  }

  /** Whether the case has sent anything that must be put back. */
  public boolean hasChanges() {
    return !entry.atRisk().isEmpty();
  }

  /**
   * Takes it that the unit's speed or address may have changed with no command for that. False if
   * no command could put that back.
   */
  public boolean suspectMove() {
    Profile profile = link.profile();
    String name = link.serial().isPresent() ? "set-baud" : "set-address";
    int argument =
        link.serial().isPresent() ? profile.speeds().get(0).code() : profile.address().eightBit();
    if (profile.commands().has(name)) {
      entry.add(List.of(call(name, argument)), JournalEntry.Last.UNKNOWN);
    }
    return hasChanges();
  }

  /**
   * Finds the unit and puts back what the case may have changed.
   *
   * @param keepData whether new customer data is meant to stay, as in provisioning
   * @param answering whether it has just been heard where the host is
   * @throws UnitLost if it cannot be found
   */
  public Restoration.Outcome restore(boolean keepData, boolean answering) {
    link.guard().permit(Permit.restoring(this::noteWhileRestoring));
    List<String> workedRound = new ArrayList<>();
    if (!answering) {
      reconnect(workedRound);
    }
    lockLetsGo |= workedRound.isEmpty() && entry.atRisk().stream().anyMatch(LockBelief::silences);
    boolean lifted = entry.standing().stream().anyMatch(call -> call.changes(Setting.LOCK));
    Restoration.Outcome outcome =
        new Restoration(unit, working()).run(!keepData, lifted ? 0 : entry.old().lock());
    workedRound.addAll(outcome.workedRound());
    if (link.belief().speed().needsProof() && link.serial().isPresent() && link.canAsk()) {
      reconnect(new ArrayList<>());
    }
    // The entry may go only once the unit has stored the last command, which an answer shows.
    if (!link.workload().isCaughtUp() && !unit.contact().answers(UnitContact.COMING_UP)) {
      link.settle();
      if (!unit.contact().resynchronise()) {
        throw lost();
      }
    }
    if (keepData && entry.atRisk().stream().anyMatch(call -> call.changes(Setting.CUSTOMER_DATA))) {
      Bytes mark = unit.contact().askCustomerData();
      entry.describe(
          identity().withMark(mark.size() == identity().mark().size() ? mark : Bytes.EMPTY),
          entry.old());
      markConfirmed = false;
    }
    baud = link.baud();
    entry.endCase(outcome.left().isEmpty());
    return new Restoration.Outcome(outcome.left(), workedRound);
  }

  private void reconnect(List<String> workedRound) {
    Reconnection reconnection = new Reconnection(unit, working());
    boolean overridden = link.controls().isOverridden();
    if (overridden ? reconnection.atFactorySettings() : reconnection.whereBelieved()) {
      return;
    }
    UnitBelief belief = link.belief();
    boolean withinReach =
        link.serial()
            .map(
                port ->
                    !belief.speed().likely().isEmpty()
                        && belief.speed().likely().stream()
                            .allMatch(speed -> port.support(speed).isShown()))
            .orElse(belief.address().isPresent());
    Reconnection.State state = reconnection.search();
    state = state == Reconnection.State.LOST ? reconnection.override() : state;
    switch (state) {
      case LOST -> throw lost();
      case UNLOCKED -> workedRound.add("it answered only once its lock had been lifted again");
      case REROUTED -> workedRound.add("it answered only once its replies had been routed again");
      case OVERRIDDEN ->
          workedRound.addAll(
              withinReach ? List.of("only its override jumper brought it back") : List.of());
      case AS_IT_WAS -> {}
    }
  }

  private UnitLost lost() {
    // Once a lock has been seen to let go, a pulled cable is the likelier cause.
    if (!lockLetsGo && entry.atRisk().stream().anyMatch(LockBelief::silences)) {
      return new UnitLost(
          "The unit has not answered since it was locked: its lock does not let go, unless the cable came out at that moment.",
          link,
          true);
    }
    String cause =
        working().last().speedCommand().isEmpty()
            ? "while a setting was changed. Check the cable and the power"
            : "after the speed command %s, and answers at no speed that this port has. If the cable and the power are sound, that command is faulty or means something else to this unit. Otherwise mend them"
                .formatted(working().last().speedCommand());
    return new UnitLost(
        "The unit on %s stopped answering %s, then run orrery recover: the old values are in the journal."
            .formatted(link.rig().wiring().place(), cause),
        link,
        false);
  }

  /** Reads the mark a second time, once. One corrupt reply would be written back as the owner's. */
  public boolean confirmMark() {
    markConfirmed =
        markConfirmed
            || (!identity().mark().isEmpty()
                && unit.contact().askCustomerData().equals(identity().mark()));
    return markConfirmed;
  }

  /** The emulated unit has been swapped for one that is as the first came. */
  public void replaced() {
    baud = entry.old().baud();
    link.baud(baud);
    link.address(entry.old().address());
    link.guard()
        .believe(
            belief ->
                belief
                    .restarted()
                    .assumedAt(baud)
                    .withLock(LockBelief.of(entry.old().lock()))
                    .withAddress(link.rig().wiring().address()));
    renewStanding(Set.of());
  }

  /** Undoes what the session itself changed. Says so if the unit is still not as it came. */
  public Optional<String> close() {
    boolean restored = false;
    try {
      if (!entry.standing().isEmpty()
          && !hasChanges()
          && link.belief().speed().isShownAt(link.baud())) {
        link.guard().permit(Permit.restoring(call -> {}));
        Restoration.Outcome outcome =
            new Restoration(unit, entry.with(entry.standing(), entry.old()))
                .run(false, entry.old().lock());
        link.settle();
        restored = outcome.left().isEmpty();
      }
    } finally {
      entry.release(restored);
    }
    String where = link.rig().wiring().real() ? " Its old values are in " + entry.file() : "";
    return Optional.of(
            "The unit is not as it came. Run orrery recover with the same rig flags." + where)
        .filter(text -> entry.isOpen());
  }

  private JournalEntry working() {
    return entry.with(entry.atRisk(), entry.old().withSerialReplies(link.serial().isPresent()));
  }
}
