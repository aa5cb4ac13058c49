package orrery.suites.identify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitContact;
import orrery.suites.unit.UnitSearch;

/** Asks an unknown unit what it is. At a speed that may be wrong it sends two bytes at a time. */
public final class Identifier {
  private static final Duration BRIEF = Duration.ofMillis(150);
  private static final Duration END_OF_REPLY = Duration.ofMillis(100);

  // The one speed of a later GLK12232-25-SM that none of these manuals has.
  private static final int LATER_SPEED = 14_400;

  private final Rig rig;
  private final UnitLink wire;
  private final UnitContact finder;

  private Identifier(Rig rig) {
    this.rig = rig;
    // The queries are the same on every model that has them, and the first profile has them all.
    this.wire = new UnitLink(rig, Profiles.load(Profiles.ids().get(0)));
    this.finder = new UnitContact(wire);
  }

  /**
   * Finds the unit on a rig, and leaves a serial link at its speed.
   *
   * @param everySpeed whether to go on to the speeds that only a divisor can select
   * @throws RigFailure if nothing answers
   */
  public static Identification identify(Rig rig, boolean everySpeed) {
    Identifier identifier = new Identifier(rig);
    return rig.link() instanceof SerialLink serial
        ? identifier.onSerial(serial, everySpeed)
        : identifier.onI2c((I2cLink) rig.link());
  }

  private Identification onSerial(SerialLink link, boolean everySpeed) {
    Set<Integer> speeds = new LinkedHashSet<>(List.of(link.baud()));
    speeds.addAll(likeliestFirst());
    speeds.add(LATER_SPEED);
    List<Integer> tries = new ArrayList<>(List.of(link.baud()));
    // Noise at a wrong speed can leave half a command that eats the first query, hence two rounds.
    tries.addAll(speeds);
    tries.addAll(speeds);
    if (everySpeed) {
      UnitSearch.everySpeed().forEach(baud -> tries.addAll(List.of(baud, baud)));
    }
    for (int baud : tries) {
      Bytes type = link.setBaud(baud) ? confirmedType() : Bytes.EMPTY;
      if (!type.isEmpty()) {
        return examine(type, Optional.empty());
      }
    }
    throw SilentPort.failure(rig.wiring(), link, speeds, everySpeed);
  }

  /** The speeds in the manuals, those that most models have first. */
  private static List<Integer> likeliestFirst() {
    List<Speed> all =
        Profiles.all().stream().flatMap(profile -> profile.speeds().stream()).toList();
    Comparator<Integer> byUse =
        Comparator.comparingLong(baud -> all.stream().filter(s -> s.baud() == baud).count());
    return Stream.concat(
            all.stream()
                .map(Speed::baud)
                .distinct()
                .sorted(byUse.thenComparing(baud -> baud).reversed()),
            all.stream().flatMap(speed -> speed.otherBaud().stream().boxed()))
        .toList();
  }

  /** The answer to the type query, if two of three agree: one byte alone could be noise. */
  private Bytes confirmedType() {
    Bytes first = finder.askType(BRIEF);
    if (first.isEmpty()) {
      return first;
    }
    wire.drain(Duration.ofMillis(20));
    Bytes second = finder.askType(BRIEF);
    if (second.equals(first)) {
      return first;
    }
    Bytes third = finder.askType(BRIEF);
    return third.equals(first) || third.equals(second) ? third : Bytes.EMPTY;
  }

  private Identification onI2c(I2cLink link) {
    I2cAddress address = wire.address();
    if (!link.probe(address)) {
      List<I2cAddress> present = UnitSearch.present(link);
      if (present.size() != 1 || !isUsual(present.get(0))) {
        // To some devices a query is a write, so none is asked on a guess.
        throw new RigFailure(
            I2cRig.noAnswer(address)
                + (present.isEmpty()
                    ? ""
                    : "\nThese addresses answer; name the module's own: " + present));
      }
      address = present.get(0);
      wire.address(address);
    }
    Bytes type = confirmedType();
    return examine(type, Optional.of(address));
  }

  /** Whether it is a factory address or one that jumpers select: 0x50 to 0x6E in the manuals. */
  private static boolean isUsual(I2cAddress address) {
    return address.eightBit() >= 0x50 && address.eightBit() <= 0x6E;
  }

  // To a device that is in no table of types, another query might be anything.
  private Identification examine(Bytes type, Optional<I2cAddress> address) {
    wire.guard().believe(belief -> belief.heardAt(wire.baud()).inStep());
    UnitAnswers answers = UnitAnswers.typeOnly(type);
    if (answers.listed().isPresent()) {
      answers = new UnitAnswers(type, Optional.of(ask("read-version")), mark(answers));
    }
    return Identification.on(rig, address, answers);
  }

  // On I²C the master sets a reply's length, so it can only be taken from the model.
  private Optional<Bytes> mark(UnitAnswers unit) {
    if (wire.serial().isPresent()) {
      return Optional.of(ask("read-customer-data"));
    }
    return unit.profilesOfItsType().stream()
        .map(profile -> UnitAnswers.length(profile, UnitAnswers.MARK_OPCODE))
        .filter(length -> length > 0)
        .findFirst()
        .map(length -> ask("read-customer-data").slice(0, length));
  }

  /** Every byte of the answer, however many the profile expects. Silence gets a second try. */
  private Bytes ask(String query) {
    if (wire.serial().isEmpty()) {
      return wire.ask(query, UnitLink.AMPLE);
    }
    for (Duration patience : List.of(UnitLink.AMPLE, BRIEF)) {
      wire.drain(Duration.ZERO);
      wire.send(wire.profile().commands().bytes(query));
      Bytes first = wire.receive(1, patience).bytes();
      if (!first.isEmpty()) {
        return first.plus(wire.drain(END_OF_REPLY));
      }
    }
    return Bytes.EMPTY;
  }
}
