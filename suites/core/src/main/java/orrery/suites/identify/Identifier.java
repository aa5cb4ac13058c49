package orrery.suites.identify;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.FirstContact;
import orrery.suites.restore.Journal;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitProof;
import orrery.suites.unit.UnitSearch;

/** Asks an unknown unit what it is. At a speed that may be wrong it sends two bytes at a time. */
public final class Identifier {
  private static final Duration BRIEF = Duration.ofMillis(150);
  private static final Duration END_OF_REPLY = Duration.ofMillis(100);

  private final Rig rig;
  private final Journal journal;
  private final UnitLink wire;
  private final UnitAccess unit;
  private final boolean mayPrint;
  private final Consumer<String> progress;

  private Identifier(Rig rig, Path home, boolean mayPrint, Consumer<String> progress) {
    this.mayPrint = mayPrint;
    this.journal = new Journal(home, rig.wiring());
    this.rig = rig;
    this.progress = progress;
    // The queries are the same on every model that has them, and this one has them all.
    this.unit = UnitAccess.of(rig, LaterGeneration.characterModel(), progress);
    this.wire = unit.link();
  }

  /**
   * Finds the unit on a rig, and leaves a serial link at its speed.
   *
   * @param home the folder of the journal, which says what a killed run may have left half sent
   * @param everySpeed whether to go on to the speeds that only a divisor can select
   * @param progress is given a line every few seconds of a search
   * @throws RigFailure if nothing answers
   */
  public static Identification identify(
      Rig rig, Path home, boolean everySpeed, Consumer<String> progress) {
    return new Identifier(rig, home, false, progress).find(everySpeed);
  }

  /** Finds a unit that is about to be tested, so that its screen need not stay as it is. */
  public static Identification beforeTesting(Rig rig, Path home) {
    return new Identifier(rig, home, true, line -> {}).find(false);
  }

  private Identification find(boolean everySpeed) {
    return rig.link() instanceof SerialLink serial
        ? onSerial(serial, everySpeed)
        : onI2c((I2cLink) rig.link());
  }

  /** The bytes that end a half-sent command show on the screen of a unit that had none. */
  private void endCutCommand() {
    if (mayPrint || FirstContact.isAnyRunCut(journal)) {
      FirstContact.withUnknownModel(rig, unit, journal);
    }
  }

  private Identification onSerial(SerialLink link, boolean everySpeed) {
    endCutCommand();
    int first = link.baud();
    List<Integer> speeds = unit.search().listedSpeeds(List.of(first, wire.profile().baud()));
    // Noise at a wrong speed can leave half a command that eats the next query, hence the repeats.
    Bytes type = typeAt(List.of(first));
    type = type.isEmpty() ? typeAt(speeds) : type;
    if (type.isEmpty()) {
      progress.accept("No answer on " + rig.wiring().place() + " yet. Trying each speed again.");
      type = typeAt(speeds);
    }
    if (type.isEmpty() && everySpeed && unit.search().anywhere(List.of(first))) {
      type = confirmedType();
    }
    if (type.isEmpty()) {
      link.setBaud(first);
      throw SilentPort.failure(rig.wiring(), link, speeds, everySpeed);
    }
    return examine(type, Optional.empty());
  }

  // Unlike the search for a lost unit, this sends no filler, and takes a type that is in no table.
  private Bytes typeAt(List<Integer> speeds) {
    for (int baud : speeds) {
      Bytes type = wire.baud(baud) ? confirmedType() : Bytes.EMPTY;
      if (!type.isEmpty()) {
        return type;
      }
    }
    return Bytes.EMPTY;
  }

  /** The answer to the type query, if two of three agree: one byte alone could be noise. */
  private Bytes confirmedType() {
    Bytes first = unit.contact().askType(BRIEF);
    if (first.isEmpty()) {
      return first;
    }
    wire.drain(Duration.ofMillis(20));
    Bytes second = unit.contact().askType(BRIEF);
    if (second.equals(first)) {
      return first;
    }
    Bytes third = unit.contact().askType(BRIEF);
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
    endCutCommand();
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
  private Optional<Bytes> mark(UnitAnswers answers) {
    if (wire.serial().isPresent()) {
      return Optional.of(ask("read-customer-data"));
    }
    return answers.profilesOfItsType().stream()
        .map(profile -> UnitProof.replyLength(profile, UnitProof.MARK))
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
