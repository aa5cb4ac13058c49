package orrery.rigs.file;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import orrery.fixtures.input.Field;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.gpio.Pin;
import orrery.rigs.i2c.I2cPlace;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.serial.SerialPorts;
import orrery.rigs.serial.SerialRig;

/** The {@code link} of a rig file. */
final class LinkPlan {
  // What most models leave the factory with, for a unit whose model is not yet known.
  private static final int USUAL_BAUD = 19_200;
  private static final I2cAddress USUAL_ADDRESS = I2cAddress.ofEightBit(0x50);
  // Long enough for a unit that holds the clock while it stores a 160-byte start-up screen.
  private static final Duration USUAL_STRETCH_LIMIT = Duration.ofSeconds(2);
  private static final List<String> KINDS = List.of("serial", "usb-serial", "i2c");
  private final UnitPlan unit;
  private final Optional<Integer> baud;
  private final BiFunction<Fitting, Optional<Profile>, Rig> opener;

  LinkPlan(Field field, Terms terms, UnitPlan unit) {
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
    Field i2c = field.get("i2c");
    if (i2c.isPresent()) {
      Terms.without(field, "i2c", "baud");
      opener = i2c.isMapping() ? bitBanged(i2c, terms) : kernel(i2c);
    } else {
      opener = serial(field.get("serial").text(""), field.get("usb-serial").text(""));
    }
  }

  /** The speed that the file gives, outright or by jumpers. */
  Optional<Integer> baud(Optional<Profile> profile) {
    return baud.or(() -> unit.jumperBaud(profile));
  }

  Rig open(Fitting fitting, Optional<Profile> profile) {
    return opener.apply(fitting, profile);
  }

  private BiFunction<Fitting, Optional<Profile>, Rig> serial(String path, String serialNumber) {
    return (fitting, profile) ->
        SerialRig.open(
            serialNumber.isEmpty() ? path : SerialPorts.withAdapter(serialNumber),
            baud(profile).or(() -> profile.map(Profile::baud)).orElse(USUAL_BAUD));
  }

  private BiFunction<Fitting, Optional<Profile>, Rig> kernel(Field field) {
    I2cPlace place = field.as(I2cPlace::parse).orElse(new I2cPlace(0, Optional.empty()));
    Optional<I2cAddress> stated = unit.address(unit.model());
    if (place.address().isPresent() && stated.isPresent() && !stated.equals(place.address())) {
      field.problem(
          "this address is %s, but the unit's is %s."
              .formatted(place.address().get(), stated.get()));
    }
    return (fitting, profile) ->
        I2cRig.kernel(place.bus(), place.address().orElse(address(profile)));
  }

  private BiFunction<Fitting, Optional<Profile>, Rig> bitBanged(Field field, Terms terms) {
    field.only("sda", "scl", "stretch-limit");
    Pin sda = terms.pin(field.get("sda"));
    Pin scl = terms.pin(field.get("scl"));
    Duration limit = Terms.positive(field.get("stretch-limit"), USUAL_STRETCH_LIMIT);
    return (fitting, profile) ->
        I2cRig.bitBanged(fitting.lines(), sda, scl, limit, address(profile), fitting.clock());
  }

  private I2cAddress address(Optional<Profile> profile) {
    return unit.address(profile).or(() -> profile.map(Profile::address)).orElse(USUAL_ADDRESS);
  }
}
