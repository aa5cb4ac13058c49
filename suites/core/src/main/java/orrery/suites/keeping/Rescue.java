package orrery.suites.keeping;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.rigs.rig.RigFailure;
import orrery.suites.wire.Wire;

/**
 * Brings a unit that someone else left out of reach back to the rig's speed or address, unlocked.
 */
public final class Rescue {
  private final Wire wire;
  private final Finder finder;
  private final Journal journal;
  private final Profile profile;
  private final CommandTable commands;
  private final boolean serial;

  public Rescue(Wire wire, Journal journal) {
    this.wire = wire;
    this.finder = new Finder(wire);
    this.journal = journal;
    this.profile = wire.profile();
    this.commands = profile.commands();
    this.serial = wire.serial().isPresent();
  }

  /**
   * Says what was done. A unit that answers where it should is left alone, unless {@code unlock}.
   *
   * @throws RigFailure with the steps to take by hand, if it cannot be reached
   */
  public String bringBack(boolean unlock) {
    int target = wire.baud();
    I2cAddress address = wire.address();
    wire.outgoing().permit(Hazard.RESTORABLE, Set.of(Setting.values()));
    boolean answers = wire.isOverridden() || isThere(target);
    boolean inPlace =
        wire.baud() == target || journal.isChosenSpeed(wire.baud()) || !commands.has("set-baud");
    if (answers && inPlace && !wire.isOverridden() && !(unlock && commands.has("save-lock"))) {
      return "The unit answers " + where() + ". Nothing needed changing.";
    }
    Entry wanted =
        new Entry(
            "",
            profile.id(),
            "",
            Identity.UNKNOWN,
            answers && inPlace ? wire.baud() : target,
            address,
            serial || commands.has("route-replies"),
            0,
            suspects(answers, address));
    Restorer restorer = new Restorer(wire, finder, wanted);
    if (!restorer.findAndOpen() && !(restorer.rescue() && restorer.findAndOpen())) {
      throw new RigFailure(
          "The unit does not answer at any speed or address that was tried.\n"
              + others()
              + byHand(profile));
    }
    String found = wire.isOverridden() ? "with its override jumper" : where();
    List<String> left = restorer.restore(false);
    if (!left.isEmpty()) {
      throw new RigFailure(
          "The unit was found "
              + found
              + ", but did not take "
              + String.join("; ", left)
              + ".\n"
              + byHand(profile));
    }
    wire.settle();
    return "The unit was found "
        + found
        + ". It is now "
        + (commands.has("save-lock") ? "unlocked and " : "")
        + where()
        + ".";
  }

  private boolean isThere(int target) {
    return serial
        ? finder.atSpeeds(List.of(target), Bytes.EMPTY)
        : wire.i2c().orElseThrow().probe(wire.address());
  }

  /** Commands such as someone might have sent, so that the restorer undoes each kind. */
  private Bytes suspects(boolean answers, I2cAddress address) {
    List<Bytes> suspects = new ArrayList<>();
    commands.named("save-lock").ifPresent(command -> suspects.add(command.with(0)));
    if (serial && commands.has("set-baud")) {
      profile.speeds().forEach(speed -> suspects.add(commands.bytes("set-baud", speed.code())));
    }
    if (!serial && commands.has("set-address")) {
      suspects.add(commands.bytes("set-address", address.eightBit()));
    }
    if (commands.has("route-replies") && (!serial || !answers)) {
      suspects.add(commands.bytes("route-replies", 0));
    }
    return Bytes.join(suspects);
  }

  private String where() {
    return serial ? "at " + wire.baud() + " baud" : "at " + wire.address();
  }

  private String others() {
    List<I2cAddress> present = wire.i2c().map(Finder::present).orElse(List.of());
    return present.isEmpty()
        ? ""
        : "These addresses answer, and one may be the unit's: " + present + "\n";
  }

  static String byHand(Profile profile) {
    if (!profile.has(Trait.OVERRIDE_JUMPER)) {
      return "This model takes its speed and address from jumpers J0 to J3, and replies only at TTL levels.";
    }
    return """
        To reach it by hand (%s, on the manual override):
          1. Switch it off, fit the override jumper, and switch it on. It is now at %s baud, address %s.
          2. Take the jumper out, leaving the power on.
          3. Run orrery recover again with --overridden, which stores the right settings."""
        .formatted(profile.manual(), profile.baud(), profile.address());
  }
}
