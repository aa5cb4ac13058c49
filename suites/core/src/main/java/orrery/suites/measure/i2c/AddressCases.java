package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.I2cAddress;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need.Plain;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.baud.SpeedPersistenceCases;
import orrery.suites.measure.common.Procedure;

/** Checks at which I²C addresses a unit answers, and what moves it to another. */
public final class AddressCases {
  private static final Duration PATIENCE = Duration.ofMillis(1500);
  private static final Duration STORING = Duration.ofMillis(100);
  private static final String ACKNOWLEDGED = "it is acknowledged";

  // What jumpers J0 to J3 can set, in the manuals' form (LCD2041 User Manual 3.0, §2.2.4).
  private static final int FIRST_JUMPERED = 0x50;
  private static final int LAST_JUMPERED = 0x6E;

  private final PacedBus bus;
  private final I2cAddress first;

  private AddressCases(PacedBus bus) {
    this.bus = bus;
    first = bus.bench.address();
  }

  public static List<Case> cases(Profile profile) {
    CommandTable commands = profile.commands();
    List<Case> cases = new ArrayList<>();
    cases.add(
        of("factory-address", "i2c.default-address", Bytes.EMPTY, AddressCases::factory)
            .needing(Plain.FACTORY_STATE));
    if (profile.has(Trait.SPEED_JUMPERS)) {
      cases.add(of("jumpers", "i2c.jumpers", Bytes.EMPTY, AddressCases::jumpers));
    }
    if (profile.has(Trait.STATED_GAPS)) {
      cases.add(of("general-call", "i2c.general-call", Bytes.EMPTY, AddressCases::generalCall));
    }
    if (!commands.has("set-address")) {
      return cases;
    }
    Bytes move = commands.bytes("set-address", profile.address().eightBit());
    cases.add(of("address-change", "i2c.address-change", move, AddressCases::change));
    cases.add(
        of("address-power-cycle", "i2c.address-remembered", move, AddressCases::remembered)
            .needing(Plain.POWER));
    if (profile.has(Trait.OVERRIDE_JUMPER)) {
      cases.add(
          of("address-override", "i2c.override", move, AddressCases::override)
              .needing(Plain.POWER, Plain.OVERRIDE));
    }
    if (commands.has("set-lock")) {
      Bytes sends = move.plus(commands.bytes("set-lock", SpeedPersistenceCases.SPEED_LOCK));
      cases.add(of("address-lock", "lock.speed", sends, AddressCases::lock));
    }
    return cases;
  }

  private static Procedure of(
      String name, String clause, Bytes sends, Consumer<AddressCases> steps) {
    // A stored command is sent only at a pace at which the unit has been seen to lose nothing.
    return Procedure.onBus(
        "i2c-timing/" + name,
        clause,
        sends,
        bus -> {
          if (sends.isEmpty()) {
            steps.accept(new AddressCases(bus));
          } else {
            ArrivalCheck.with(bus, witness -> steps.accept(new AddressCases(bus)));
          }
        });
  }

  private void factory() {
    I2cAddress factory = bus.bench.profile().address();
    judge(
        first.equals(factory) && comesUp(factory),
        "call the factory address",
        ACKNOWLEDGED,
        "it is at " + first);
  }

  private void jumpers() {
    boolean listed = first.eightBit() >= FIRST_JUMPERED && first.eightBit() <= LAST_JUMPERED;
    judge(
        listed && comesUp(first),
        "call the address that the jumpers set",
        "it is acknowledged at an address of the table",
        listed ? "no acknowledgement" : "it is at " + first);
  }

  private void generalCall() {
    boolean silent = !answers(new I2cAddress(0));
    Check check =
        Check.judged(
            Sense.ACK,
            silent,
            "send the general call",
            "no acknowledgement",
            silent ? "no acknowledgement" : ACKNOWLEDGED);
    bus.bench.add(silent ? check : check.withHint("another device on the bus may be answering it"));
  }

  private void change() {
    I2cAddress other = vacant();
    if (moves(other, "set another address")) {
      judge(!answers(first), "call the old address", "no acknowledgement", ACKNOWLEDGED);
      judge(
          bus.read(1).size() == 1, "read from the new address", ACKNOWLEDGED, "no acknowledgement");
      if (moves(first, "set the old address again")) {
        judge(!answers(other), "call the address that it left", "no acknowledgement", ACKNOWLEDGED);
      }
    }
  }

  private void remembered() {
    I2cAddress other = vacant();
    if (moves(other, "set another address")) {
      bus.bench.powerCycle();
      if (isAt(other, first, "switch off and on")) {
        moves(first, "set the old address again");
      }
    }
  }

  private void override() {
    I2cAddress factory = bus.bench.profile().address();
    if (!first.equals(factory) && answers(factory)) {
      throw bus.bench.skip("another device is at the factory address");
    }
    I2cAddress other = vacant();
    if (!moves(other, "set another address")) {
      return;
    }
    bus.bench.address(factory);
    SpeedPersistenceCases.restart(bus.bench, true);
    isAt(factory, other, "start with the jumper in");
    bus.bench.address(other);
    SpeedPersistenceCases.restart(bus.bench, false);
    if (isAt(other, factory, "start with the jumper out")) {
      moves(first, "set the old address again");
    }
  }

  private void lock() {
    I2cAddress other = vacant();
    store(bus.commands.bytes("set-lock", SpeedPersistenceCases.SPEED_LOCK));
    store(bus.commands.bytes("set-address", other.eightBit()));
    boolean held = isAt(first, other, "lock the address and set another");
    store(bus.commands.bytes("set-lock", 0));
    if (held && moves(other, "unlock and set it again")) {
      moves(first, "set the old address again");
    }
  }

  private boolean moves(I2cAddress to, String step) {
    I2cAddress from = bus.bench.address();
    store(bus.commands.bytes("set-address", to.eightBit()));
    return isAt(to, from, step);
  }

  /** Judges where the unit is, and talks to it at whichever of the two addresses answers. */
  private boolean isAt(I2cAddress expected, I2cAddress otherwise, String step) {
    boolean there = comesUp(expected);
    boolean stayed = !there && answers(otherwise);
    bus.bench.address(stayed ? otherwise : expected);
    return judge(
        there,
        step,
        "it answers at the expected address",
        stayed ? "it answers at the other address" : "it answers at neither address");
  }

  private void store(Bytes command) {
    bus.write(command);
    bus.clock.sleep(STORING);
  }

  /** An address near the unit's at which nothing answers, and which is no harmful opcode. */
  private I2cAddress vacant() {
    return IntStream.rangeClosed(FIRST_JUMPERED / 2, LAST_JUMPERED / 2)
        .mapToObj(I2cAddress::new)
        .filter(address -> !address.equals(bus.bench.profile().address()))
        .filter(address -> SafeBytes.harmless(Bytes.of(address.eightBit()), bus.commands))
        .filter(address -> !address.equals(first) && !answers(address))
        .findFirst()
        .orElseThrow(() -> bus.bench.skip("no address from 0x28 to 0x37 is free on this bus"));
  }

  private boolean comesUp(I2cAddress address) {
    return bus.clock.await(() -> answers(address), PATIENCE);
  }

  private boolean answers(I2cAddress address) {
    bus.clock.sleep(bus.easy().betweenTransactions());
    return bus.link.probe(address);
  }

  private boolean judge(boolean holds, String step, String expected, String otherwise) {
    return bus.judge(Sense.ACK, holds, step, expected, otherwise);
  }
}
