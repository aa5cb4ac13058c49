package orrery.suites.restore;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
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
  private final Path file;
  private final JournalEntry.Origin origin;
  // What the session itself has changed for as long as it lasts.
  private final Set<Token.Call> standing = new LinkedHashSet<>();
  private final Set<Token.Call> unrestored = new LinkedHashSet<>();
  private final Set<Token.Call> atRisk = new LinkedHashSet<>();
  private List<Token.Call> plannedData = List.of();
  private UnitIdentity identity = UnitIdentity.UNKNOWN;
  private JournalEntry.Settings old;
  private JournalEntry.Last last = JournalEntry.Last.UNKNOWN;
  private Optional<JournalEntry> written = Optional.empty();
  private boolean markConfirmed;
  private boolean lockLetsGo;
  private int baud;

  public UnitKeeper(UnitAccess unit, Journal journal, String label) {
    this.unit = unit;
    this.link = unit.link();
    this.journal = journal;
    this.file = journal.newFile();
    this.baud = link.baud();
    Wiring wiring = link.rig().wiring();
    this.origin =
        new JournalEntry.Origin(wiring.place(), wiring.device(), link.profile().id(), label);
    this.old =
        new JournalEntry.Settings(
            baud, link.address(), link.serial().isPresent(), wiring.lock().orElse(0));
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
    return old.baud();
  }

  public I2cAddress address() {
    return old.address();
  }

  public UnitIdentity identity() {
    return identity;
  }

  /** Takes note of who the unit is, and that it came at the host's present speed. */
  public void meet(UnitIdentity known) {
    identity = known;
    baud = link.baud();
    old = old.at(baud);
    writeJournal(JournalOwner.SELF);
  }

  /** Notes the unit's speed as its owner's choice, unless a test may have left it there. */
  public void noteSpeed() {
    boolean suspect =
        journal.entries().stream()
            .filter(
                open ->
                    !open.file().equals(file)
                        && open.entry().identity().type().equals(identity.type()))
            .anyMatch(
                open ->
                    open.entry().settings().baud() != baud
                        && open.entry().identity().mark().equals(identity.mark()));
    if (!suspect) {
      journal.noteChosenSpeed(baud, identity);
    }
  }

  /** Sends a command whose effect lasts until {@link #close}: replies on I²C, or a lifted lock. */
  public void stand(String command, int argument) {
    Token.Call call = call(command, argument);
    old = call.changes(Setting.REPLY_ROUTE) ? old.withSerialReplies(true) : old;
    standing.add(call);
    last = new JournalEntry.Last(link.baud(), Bytes.EMPTY);
    writeJournal(JournalOwner.SELF);
    sendStanding(call);
  }

  /**
   * Lifts a command lock for the session, wherever the unit is. It cannot be asked first, so this
   * is done only on a rig file's word. False if it stays silent.
   */
  public boolean openSilenced() {
    standing.add(call("set-lock", 0));
    writeJournal(JournalOwner.SELF);
    link.guard().permit(Permit.restoring(call -> {}));
    Reconnection.State state = new Reconnection(unit, entry(standing, old, "")).search();
    link.guard().permit(Permit.VOLATILE);
    return state != Reconnection.State.LOST;
  }

  private Token.Call call(String command, int argument) {
    Bytes bytes = link.profile().commands().bytes(command, argument);
    return HazardAnalysis.of(bytes, link.profile()).calls().get(0);
  }

  /** Sends again what a restart may have undone, apart from the settings that a case is testing. */
  public void renewStanding(Set<Setting> tested) {
    for (Token.Call call : standing) {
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
      List<Token.Call> before = List.copyOf(atRisk);
      atRisk.add(call);
      atRisk.addAll(call.changes(Setting.CUSTOMER_DATA) ? plannedData : List.of());
      try {
        noteLast(call);
      } catch (RigFailure unwritten) {
        atRisk.retainAll(before);
        throw unwritten;
      }
    }
  }

  // The old values are on disk already, so a disk that has filled up since must not stop a restore.
  private void noteWhileRestoring(Token.Call call) {
    try {
      noteLast(call);
    } catch (RigFailure unwritten) {
      link.note(String.valueOf(unwritten.getMessage()));
    }
  }

  private void noteLast(Token.Call call) {
    last =
        new JournalEntry.Last(
            link.baud(), call.changes(Setting.SPEED) ? call.bytes() : Bytes.EMPTY);
    writeJournal(JournalOwner.SELF);
  }

  /** Whether the case has sent anything that must be put back. */
  public boolean hasChanges() {
    return !atRisk.isEmpty();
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
    profile
        .commands()
        .named(name)
        .ifPresent(command -> atRisk.add(new Token.Call(command, Bytes.of(argument))));
    writeJournal(JournalOwner.SELF);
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
    lockLetsGo |= workedRound.isEmpty() && atRisk.stream().anyMatch(LockBelief::silences);
    boolean lifted = standing.stream().anyMatch(call -> call.changes(Setting.LOCK));
    Restoration.Outcome outcome =
        new Restoration(unit, working()).run(!keepData, lifted ? 0 : old.lock());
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
    if (keepData && atRisk.stream().anyMatch(call -> call.changes(Setting.CUSTOMER_DATA))) {
      Bytes mark = readMark();
      identity = identity.withMark(mark.size() == identity.mark().size() ? mark : Bytes.EMPTY);
      markConfirmed = false;
    }
    baud = link.baud();
    unrestored.addAll(outcome.left().isEmpty() ? Set.of() : atRisk);
    atRisk.clear();
    writeJournal(JournalOwner.SELF);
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
    if (!lockLetsGo && atRisk.stream().anyMatch(LockBelief::silences)) {
      return new UnitLost(
          "The unit has not answered since it was locked: its lock does not let go, unless the cable came out at that moment.",
          link,
          true);
    }
    String cause =
        last.speedCommand().isEmpty()
            ? "while a setting was changed. Check the cable and the power"
            : "after the speed command %s, and answers at no speed that this port has. If the cable and the power are sound, that command is faulty or means something else to this unit. Otherwise mend them"
                .formatted(last.speedCommand());
    return new UnitLost(
        "The unit on %s stopped answering %s, then run orrery recover: the old values are in the journal."
            .formatted(origin.place(), cause),
        link,
        false);
  }

  /** Reads the mark a second time, once. One corrupt reply would be written back as the owner's. */
  public boolean confirmMark() {
    markConfirmed =
        markConfirmed || (!identity.mark().isEmpty() && readMark().equals(identity.mark()));
    return markConfirmed;
  }

  private Bytes readMark() {
    link.drain(Duration.ZERO);
    return link.ask("read-customer-data", UnitContact.COMING_UP);
  }

  /** The emulated unit has been swapped for one that is as the first came. */
  public void replaced() {
    baud = old.baud();
    link.baud(baud);
    link.address(old.address());
    link.guard()
        .believe(
            belief ->
                belief
                    .restarted()
                    .assumedAt(baud)
                    .withLock(LockBelief.of(old.lock()))
                    .withAddress(link.rig().wiring().address()));
    renewStanding(Set.of());
  }

  /** Undoes what the session itself changed. Says so if the unit is still not as it came. */
  public Optional<String> close() {
    try {
      if (!standing.isEmpty() && atRisk.isEmpty() && link.belief().speed().isShownAt(link.baud())) {
        link.guard().permit(Permit.restoring(call -> {}));
        if (new Restoration(unit, entry(standing, old, ""))
            .run(false, old.lock())
            .left()
            .isEmpty()) {
          link.settle();
          standing.clear();
        }
      }
    } finally {
      writeJournal("");
    }
    return written.map(
        entry ->
            "The unit is not as it came. Run orrery recover with the same rig flags."
                + (link.rig().wiring().real() ? " Its old values are in " + file : ""));
  }

  private JournalEntry working() {
    return entry(atRisk, old.withSerialReplies(link.serial().isPresent()), "");
  }

  private JournalEntry entry(
      Collection<Token.Call> calls, JournalEntry.Settings settings, String owner) {
    return new JournalEntry(
        origin,
        identity,
        settings,
        Bytes.join(calls.stream().map(Token.Call::bytes).toList()),
        last,
        owner);
  }

  private void writeJournal(String owner) {
    List<Token.Call> calls =
        Stream.of(standing, unrestored, atRisk).flatMap(Set::stream).distinct().toList();
    Optional<JournalEntry> next =
        calls.isEmpty() ? Optional.empty() : Optional.of(entry(calls, old, owner));
    if (!next.equals(written)) {
      next.ifPresentOrElse(entry -> journal.write(file, entry), () -> journal.remove(file));
      written = next;
    }
  }
}
