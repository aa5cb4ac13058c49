package orrery.suites.identify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.keeping.Finder;
import orrery.suites.keeping.Identity;
import orrery.suites.wire.Wire;

/** Asks an unknown unit what it is. At a speed that may be wrong it sends two bytes at a time. */
public final class Identifier {
  private static final Duration BRIEF = Duration.ofMillis(150);

  private final Rig rig;
  private final Wire wire;
  private final Finder finder;

  private Identifier(Rig rig) {
    this.rig = rig;
    // Every model has the same type query, so any profile can ask it.
    this.wire = new Wire(rig, Profiles.load(Profiles.ids().get(0)));
    this.finder = new Finder(wire);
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
    List<Integer> tries = new ArrayList<>(List.of(link.baud()));
    // Noise at a wrong speed can leave half a command that eats the first query, hence two rounds.
    tries.addAll(speeds);
    tries.addAll(speeds);
    if (everySpeed) {
      Finder.divisorSpeeds(wire.profile()).forEach(baud -> tries.addAll(List.of(baud, baud)));
    }
    for (int baud : tries) {
      Bytes type = link.setBaud(baud) ? confirmedType() : Bytes.EMPTY;
      if (!type.isEmpty()) {
        return examine(type, Optional.empty());
      }
    }
    throw new RigFailure(
        "Nothing on "
            + rig.wiring().place()
            + " answers at any speed in the manuals. Check the power and the cable.\n"
            + "The older LCD2041 and the VFD2041 reply only at TTL levels. A locked unit does not reply: try orrery recover."
            + (everySpeed ? "" : "\nFor a unit at a non-standard speed, add --every-speed."));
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
      List<I2cAddress> present = Finder.present(link);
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
    return type.isEmpty()
        ? new Identification(
            rig.wiring().place(),
            0,
            Optional.of(address),
            Identity.UNKNOWN,
            Optional.empty(),
            "It acknowledges, but gives no reply over I²C: only the LCD2041 can, and only once told to. Give --model.")
        : examine(type, Optional.of(address));
  }

  /** Whether it is a factory address or one that jumpers select: 0x50 to 0x6E in the manuals. */
  private static boolean isUsual(I2cAddress address) {
    return address.eightBit() >= 0x50 && address.eightBit() <= 0x6E;
  }

  private Identification examine(Bytes type, Optional<I2cAddress> address) {
    List<Profile> kin =
        Profiles.all().stream().filter(profile -> profile.type() == type.get(0)).toList();
    Optional<Profile> later =
        kin.stream().filter(profile -> Identity.markQuery(profile).isPresent()).findFirst();
    Optional<Profile> earlier =
        kin.stream().filter(profile -> Identity.markQuery(profile).isEmpty()).findFirst();
    Identity identity = new Identity(type, Bytes.EMPTY, Bytes.EMPTY);
    if (later.isPresent()) {
      Wire asking = new Wire(rig, later.get());
      address.ifPresent(asking::address);
      identity = Identity.read(asking, type);
    }
    Optional<Profile> profile = identity.mark().isEmpty() ? earlier.or(() -> later) : later;
    String remark = "";
    if (kin.isEmpty()) {
      remark = "No profile has this type. Name the nearest model, or a profile file, with --model.";
    } else if (kin.size() > 1 && identity.mark().isEmpty()) {
      remark =
          later.orElseThrow()
              + " has the same type, but would have answered the customer data query.";
    }
    return new Identification(
        rig.wiring().place(), wire.baud(), address, identity, profile, remark);
  }
}
