package orrery.suites.restore;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.LockBelief;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;

/** Puts a unit that answers back as a journal entry says it was, and checks what can be checked. */
public final class Restoration {
  private final UnitAccess unit;
  private final UnitLink link;
  private final JournalEntry entry;
  private final JournalEntry.Settings old;
  private final List<Token.Call> calls;
  private final CommandTable commands;
  private final List<String> left = new ArrayList<>();
  private final List<String> workedRound = new ArrayList<>();

  /**
   * What came of it.
   *
   * @param left each setting that is still changed, with its old value
   * @param workedRound each thing that the unit did wrongly on the way, as a clause
   */
  public record Outcome(List<String> left, List<String> workedRound) {}

  Restoration(UnitAccess unit, JournalEntry entry) {
    this.unit = unit;
    this.link = unit.link();
    this.entry = entry;
    this.old = entry.settings();
    this.calls = entry.calls(link.profile());
    this.commands = link.profile().commands();
  }

  /** For a later generation, which gets nothing but its own code for the old speed. */
  Outcome ofLaterGeneration() {
    boolean moved =
        link.serial().isPresent()
            && (link.controls().isOverridden() || !Uart.agree(link.baud(), old.baud()));
    if (moved && !new SpeedRestore(unit, old.baud()).byLaterCode()) {
      left.add("its speed, " + old.baud() + " baud");
    }
    return new Outcome(left, workedRound);
  }

  /**
   * Goes through the settings in the order in which none blocks the next.
   *
   * @param liveLock the lock level to leave in force; the old one is saved in any case
   */
  Outcome run(boolean withData, int liveLock) {
    boolean overridden = link.controls().isOverridden();
    if (changes(Setting.LOCK) && !link.belief().lock().is(0)) {
      link.send(commands.bytes("set-lock", 0).plus(SafeBytes.filler(1)));
    }
    if (withData && changes(Setting.CUSTOMER_DATA)) {
      data();
    }
    if (changes(Setting.ADDRESS)) {
      address(overridden);
    }
    if (changes(Setting.SPEED) && link.serial().isPresent() && old.baud() > 0) {
      speed(overridden);
    }
    if (link.belief().speed().needsProof() && link.serial().isPresent() && link.canAsk()) {
      return new Outcome(left, workedRound);
    }
    if (overridden) {
      leaveOverride();
    }
    if (changes(Setting.REPLY_ROUTE) && old.serialReplies() == link.i2c().isPresent()) {
      routeAway();
    }
    if (changes(Setting.LOCK) && link.belief().speed().isShownAt(link.baud())) {
      lock(liveLock);
    }
    return new Outcome(left, workedRound);
  }

  private void data() {
    Bytes mark = entry.identity().mark();
    if (!unit.contact().askCustomerData().equals(mark)) {
      link.send(commands.named("write-customer-data").orElseThrow().with(mark));
      if (!unit.contact().askCustomerData().equals(mark)) {
        unit.contact().resynchronise();
        if (unit.contact().askCustomerData().equals(mark)) {
          workedRound.add("its customer data read back rightly only at the second try");
        } else {
          left.add("its customer data, " + mark);
        }
      }
    }
  }

  private void address(boolean overridden) {
    if (link.i2c().isPresent() && !overridden && link.address().equals(old.address())) {
      return;
    }
    link.send(commands.bytes("set-address", old.address().eightBit()));
    link.settle();
    I2cAddress from = link.address();
    link.address(old.address());
    if (link.i2c().isPresent() && !unit.contact().awaitAnswer(UnitContact.COMING_UP)) {
      link.address(from);
      left.add("its address, " + old.address());
    }
  }

  private void speed(boolean overridden) {
    SpeedRestore restore = new SpeedRestore(unit, old.baud());
    // A divisor, or a faulty code, can come so near the old speed that the unit answers there.
    boolean roughly = restore.hasSettledCode() && !restore.wasSetBy(entry.last().speedCommand());
    if (!overridden && !roughly && Uart.agree(link.baud(), old.baud())) {
      link.baud(old.baud());
    } else if (!restore.run()) {
      left.add(
          "its speed, "
              + old.baud()
              + " baud"
              + (restore.trouble().isEmpty() ? "" : " (" + restore.trouble() + ")"));
    } else if (!restore.trouble().isEmpty()) {
      workedRound.add(restore.trouble());
    }
  }

  /** What the override gave it lasts only until power-off. What is stored is what counts. */
  private void leaveOverride() {
    if (changes(Setting.LOCK) && !savedLock()) {
      link.send(commands.bytes("set-lock", 0));
    }
    if (changes(Setting.REPLY_ROUTE) && link.serial().isPresent()) {
      link.send(commands.bytes("route-replies", 1));
    }
    if (link.rig().controls().power().isEmpty() || !left.isEmpty()) {
      return;
    }
    link.powerCycle();
    link.address(old.address());
    link.guard()
        .believe(belief -> belief.assumedAt(link.baud(old.baud()) ? old.baud() : link.baud()));
    Reconnection reconnection = new Reconnection(unit, entry);
    if (!reconnection.whereBelieved() && reconnection.search() == Reconnection.State.LOST) {
      left.add("its stored speed or address");
    }
  }

  private void routeAway() {
    link.send(commands.bytes("route-replies", old.serialReplies() ? 1 : 0));
    link.settle();
    if (!unit.contact().askType(UnitContact.BRIEF).isEmpty()) {
      left.add("the route of its replies");
    }
  }

  /**
   * Only a lock that was saved is saved again: set-lock may leave the owner's saved level alone.
   */
  private void lock(int live) {
    if (savedLock() && !link.belief().lock().atPowerUp().equals(OptionalInt.of(old.lock()))) {
      link.send(commands.bytes("save-lock", old.lock()).plus(SafeBytes.filler(1)));
    }
    if (!link.belief().lock().is(live)) {
      link.send(commands.bytes("set-lock", live).plus(SafeBytes.filler(1)));
    }
    link.guard()
        .believe(
            belief -> belief.withLock(old.lock() == live ? LockBelief.of(live) : belief.lock()));
  }

  private boolean savedLock() {
    return calls.stream().anyMatch(call -> LockBelief.saves(call.command()));
  }

  private boolean changes(Setting setting) {
    return calls.stream().anyMatch(call -> call.changes(setting));
  }
}
