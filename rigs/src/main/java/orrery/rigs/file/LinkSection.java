package orrery.rigs.file;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.i2c.BusAddress;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.serial.PortNames;
import orrery.rigs.serial.SerialPorts;
import orrery.rigs.serial.SerialRig;

/** The {@code link} of a rig file. */
final class LinkSection {
  // What most models leave the factory with, for a unit whose model is not yet known.
  private static final int USUAL_BAUD = 19_200;
  private static final I2cAddress USUAL_ADDRESS = I2cAddress.ofEightBit(0x50);
  // Long enough for a unit that holds the clock while it stores a 160-byte start-up screen.
  private static final Duration USUAL_STRETCH_LIMIT = Duration.ofSeconds(2);
  private static final List<String> KINDS = List.of("serial", "usb-serial", "i2c");
  private final UnitSection unit;
  private final Optional<Integer> baud;
  private final BiFunction<RigResources, Optional<Profile>, Rig> opener;

  LinkSection(YamlField field, RigTerms terms, UnitSection unit) {
    this.unit = unit;
    field.required().only("serial", "usb-serial", "baud", "i2c");
    baud = field.get("baud").as(Quantities::baud);
    if (field.isMapping() && KINDS.stream().filter(k -> field.get(k).isPresent()).count() != 1) {
      field.problem("a link needs exactly one of serial, usb-serial and i2c.");
    }
    Optional<Integer> jumpered = unit.jumperBaud(unit.model());
    if (baud.isPresent() && jumpered.isPresent() && !baud.equals(jumpered)) {
      field.get("baud").problem("the unit's jumpers set another speed, " + jumpered.get() + ".");
    }
    YamlField i2c = field.get("i2c");
    if (i2c.isPresent()) {
      RigTerms.without(field, "i2c", "baud");
      opener = i2c.isMapping() ? bitBanged(i2c, terms) : kernel(i2c);
    } else {
      opener =
          serial(
              field.get("serial").as(PortNames::check).orElse(""),
              field.get("usb-serial").text(""));
    }
  }

  /** The speed that the file gives, outright or by jumpers. */
  Optional<Integer> baud(Optional<Profile> profile) {
    return baud.or(() -> unit.jumperBaud(profile));
  }

  Rig open(RigResources fitting, Optional<Profile> profile) {
    return opener.apply(fitting, profile);
  }

  private BiFunction<RigResources, Optional<Profile>, Rig> serial(
      String path, String serialNumber) {
    return (fitting, profile) ->
        SerialRig.open(
            serialNumber.isEmpty() ? path : SerialPorts.withAdapter(serialNumber),
            baud(profile).or(() -> profile.map(Profile::baud)).orElse(USUAL_BAUD),
            profile);
  }

  private BiFunction<RigResources, Optional<Profile>, Rig> kernel(YamlField field) {
    BusAddress place = field.as(BusAddress::parse).orElse(new BusAddress(0, Optional.empty()));
    Optional<I2cAddress> stated = unit.address(unit.model());
    if (place.address().isPresent() && stated.isPresent() && !stated.equals(place.address())) {
      field.problem(
          "this address is %s, but the unit's is %s."
              .formatted(place.address().get(), stated.get()));
    }
    return (fitting, profile) ->
        I2cRig.kernel(place.bus(), place.address().orElse(address(profile)));
  }

  private BiFunction<RigResources, Optional<Profile>, Rig> bitBanged(
      YamlField field, RigTerms terms) {
    field.only("sda", "scl", "stretch-limit");
    GpioPin sda = terms.pin(field.get("sda"));
    GpioPin scl = terms.pin(field.get("scl"));
    Duration limit = field.get("stretch-limit").positiveDuration(USUAL_STRETCH_LIMIT);
    return (fitting, profile) ->
        I2cRig.bitBanged(fitting.lines(), sda, scl, limit, address(profile), fitting.clock());
  }

  private I2cAddress address(Optional<Profile> profile) {
    return unit.address(profile).or(() -> profile.map(Profile::address)).orElse(USUAL_ADDRESS);
  }
}
