package orrery.suites.restore;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.guard.LockBelief;
import orrery.suites.link.Permit;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitIdentity;
import orrery.suites.unit.UnitProof;
import orrery.suites.unit.UnitSearch;

/** Brings a unit that someone else left out of reach back to the rig's speed or address. */
final class Rescue {
  private final Rig rig;
  private final Journal journal;
  private final RecoverRequest request;
  private final int target;
  private final I2cAddress address;
  private boolean heldBack;

  Rescue(Rig rig, Journal journal, RecoverRequest request, int target, I2cAddress address) {
    this.rig = rig;
    this.journal = journal;
    this.request = request;
    this.target = target;
    this.address = address;
  }

  /** Gets the unit to answer, as if anyone might have sent it any restorable command. */
  Reconnection.State reach(UnitAccess unit) {
    UnitLink link = unit.link();
    link.guard().permit(Permit.restoring(call -> {}));
    Reconnection reconnection =
        new Reconnection(
            unit,
            wanted(
                link.profile(),
                target,
                EnumSet.of(Setting.SPEED, Setting.LOCK, Setting.REPLY_ROUTE)),
            request.unlock());
    if (link.controls().isOverridden()) {
      return reconnection.atFactorySettings()
          ? Reconnection.State.OVERRIDDEN
          : Reconnection.State.LOST;
    }
    unit.contact().leadIn();
    if (link.i2c().filter(bus -> bus.probe(address)).isPresent() && !request.unlock()) {
      // Its replies may well go to the serial line, and that is no fault.
      return Reconnection.State.AS_IT_WAS;
    }
    Reconnection.State state = reconnection.search();
    heldBack = reconnection.heldBack();
    return state == Reconnection.State.LOST ? reconnection.override() : state;
  }

  /** The failure for a unit that {@link #reach} did not. */
  UnitLost lost(UnitLink link) {
    List<I2cAddress> present = link.i2c().map(UnitSearch::present).orElse(List.of());
    return new UnitLost(
        "The unit does not answer at any speed or address that was tried."
            + (heldBack
                ? "\nIf it is locked, or its replies go to I²C, add --unlock. That was not tried by itself, because it can change the start-up screen of a unit at a speed that this port lacks."
                : "")
            + (present.isEmpty()
                ? ""
                : "\nThese addresses answer, and one may be the unit's: " + present),
        link,
        false);
  }

  /** Changes what kept the unit out of reach, and no more. Says what was done. */
  String bringBack(UnitAccess unit, Reconnection.State state, Optional<UnitProof> proof) {
    UnitLink link = unit.link();
    Profile profile = link.profile();
    boolean overridden = state == Reconnection.State.OVERRIDDEN;
    UnitIdentity identity = proof.map(UnitProof::identity).orElse(UnitIdentity.UNKNOWN);
    boolean chosen =
        !overridden && !request.resetSpeed() && journal.isChosenSpeed(link.baud(), identity);
    int baud = chosen || !profile.commands().has("set-baud") ? link.baud() : target;
    Set<Setting> wrong = EnumSet.noneOf(Setting.class);
    if (overridden || !Uart.agree(link.baud(), baud)) {
      wrong.add(link.serial().isPresent() ? Setting.SPEED : Setting.ADDRESS);
    }
    if (overridden || state == Reconnection.State.UNLOCKED || request.unlock()) {
      wrong.addAll(Set.of(Setting.LOCK, Setting.REPLY_ROUTE));
    }
    if (request.clearData()) {
      wrong.add(Setting.CUSTOMER_DATA);
    }
    JournalEntry wanted = wanted(profile, baud, wrong);
    String found = overridden ? "with its override jumper" : where(link);
    if (wanted.sent().isEmpty()
        || (proof.filter(UnitProof::later).isPresent() && !wrong.contains(Setting.SPEED))) {
      return leftAlone(link, state, identity, chosen);
    }
    List<String> left = write(unit, wanted, proof);
    if (!left.isEmpty()) {
      boolean mayBeLocked = profile.commands().has("set-lock") && !wrong.contains(Setting.LOCK);
      throw new RigFailure(
          "The unit was found %s, but did not take %s.%s\n%s"
              .formatted(
                  found,
                  String.join("; ", left),
                  mayBeLocked ? " If its speed is locked, add --unlock." : "",
                  UnitLost.byHand(profile)));
    }
    link.settle();
    boolean unlocked = wrong.contains(Setting.LOCK) && profile.commands().has("save-lock");
    return "The unit was found %s%s. It is now %s%s.%s"
        .formatted(
            found,
            state == Reconnection.State.UNLOCKED ? ", locked" : "",
            !unlocked ? "" : lock() == 0 ? "unlocked and " : "at the rig file's lock level and ",
            where(link),
            request.clearData() ? " Its customer data is blank." : "");
  }

  private List<String> write(UnitAccess unit, JournalEntry wanted, Optional<UnitProof> proof) {
    unit.link().guard().permit(Permit.restoring(call -> {}));
    unit.link().guard().believe(belief -> belief.withLock(LockBelief.UNKNOWN));
    Restoration restoration = new Restoration(unit, wanted);
    if (proof.filter(UnitProof::later).isPresent()) {
      return restoration.ofLaterGeneration().left();
    }
    if (proof.filter(each -> !each.mismatch().isEmpty()).isPresent()) {
      throw new RigFailure(
          "%s So its speed codes are not known, and nothing was written to it. It answers %s."
              .formatted(proof.get().mismatch(), where(unit.link())));
    }
    return restoration.run(true, lock()).left();
  }

  private String leftAlone(
      UnitLink link, Reconnection.State state, UnitIdentity identity, boolean chosen) {
    if (TestPatterns.isBuiltIn(identity.mark())) {
      throw new RigFailure(TestPatterns.unknownOwner(identity.mark()));
    }
    if (state == Reconnection.State.REROUTED) {
      return "The unit's replies went to the other link. It now answers " + where(link) + ".";
    }
    if (request.resetSpeed() && link.serial().isPresent() && !Uart.agree(link.baud(), target)) {
      throw new RigFailure(
          "The unit answers %s. The manual of the %s has no speed command, so it was not moved to %s baud."
              .formatted(where(link), link.profile().name(), target));
    }
    return chosen && link.baud() != target
        ? "The unit answers %s, as it did when a run first met it. Nothing needed changing. To move it to %s baud, add --reset-speed."
            .formatted(where(link), target)
        : "The unit answers " + where(link) + ". Nothing needed changing.";
  }

  /** An entry with a command of each kind, such as someone might have sent. */
  private JournalEntry wanted(Profile profile, int baud, Set<Setting> settings) {
    List<Bytes> suspects = new ArrayList<>();
    for (Command command : profile.commands().all()) {
      if (command.changes().filter(settings::contains).isPresent()) {
        int filler = command.changes(Setting.ADDRESS) ? address.eightBit() : 0;
        suspects.add(
            Bytes.of(Command.PREFIX, command.opcode())
                .plus(Bytes.of(filler).repeat(command.length())));
      }
    }
    return new JournalEntry(
        new JournalEntry.Origin(rig.wiring(), profile, ""),
        UnitIdentity.UNKNOWN.withMark(Bytes.of(0xFF).repeat(LaterGeneration.MARK_LENGTH)),
        new JournalEntry.Settings(baud, address, true, lock()),
        Bytes.join(suspects),
        JournalEntry.Last.UNKNOWN,
        "");
  }

  private int lock() {
    return request.unlock() ? 0 : rig.wiring().lock().orElse(0);
  }

  private static String where(UnitLink link) {
    return link.serial().isPresent() ? "at " + link.baud() + " baud" : "at " + link.address();
  }
}
