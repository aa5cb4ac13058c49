package orrery.suites.run;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.file.RigFile;
import orrery.rigs.i2c.BusAddress;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SpeedSupport;
import orrery.rigs.serial.PortNames;
import orrery.rigs.serial.SerialRig;
import orrery.suites.restore.WayBack;

/** The rig and the model that a command was given. With no rig, it is the emulator. */
public final class RigChoice {
  private static final int USUAL_BAUD = 19_200;

  private final Optional<String> port;
  private final Optional<BusAddress> i2c;
  private final Optional<RigFile> file;
  private final OptionalInt baud;
  private final Optional<Profile> model;
  private final boolean mute;

  /** Reads and checks all that is named, and opens nothing. Throws {@link BadInput}. */
  public RigChoice(
      Optional<String> model,
      Optional<String> port,
      Optional<String> i2c,
      Optional<Path> file,
      Optional<String> baud) {
    if (Stream.of(port, i2c, file).filter(Optional::isPresent).count() > 1) {
      throw new BadInput("Give only one of --port, --i2c and --rig.");
    }
    if (baud.isPresent() && port.isEmpty()) {
      throw new BadInput("--baud goes with --port. A rig file gives its own speed.");
    }
    this.port = port.map(PortNames::check);
    this.i2c = i2c.map(BusAddress::parse);
    this.file = file.map(RigFile::read);
    this.baud = baud.map(text -> OptionalInt.of(Quantities.baud(text))).orElse(OptionalInt.empty());
    Optional<Profile> flagged = model.map(Profiles::load);
    Optional<Profile> filed = this.file.flatMap(RigFile::model);
    if (flagged.isPresent() && filed.isPresent() && !flagged.get().id().equals(filed.get().id())) {
      throw new BadInput(
          "--model says "
              + flagged.get()
              + ", but "
              + file.orElseThrow()
              + " says "
              + filed.get()
              + ".");
    }
    this.model = flagged.or(() -> filed);
    this.mute = false;
  }

  private RigChoice(RigChoice wired) {
    this.port = wired.port;
    this.i2c = wired.i2c;
    this.file = wired.file;
    this.baud = wired.baud;
    this.model = wired.model;
    this.mute = true;
  }

  /** The same rig, for a unit that never answers if {@code declared}. Throws {@link BadInput}. */
  public RigChoice withoutReplies(boolean declared) {
    if (!declared) {
      return this;
    }
    if (isEmulator()) {
      throw new BadInput("--no-replies goes with --port, --i2c or --rig.");
    }
    if (model.isEmpty()) {
      throw new BadInput(
          "A unit that never replies cannot be identified. Name its model with --model.");
    }
    return new RigChoice(this);
  }

  public boolean isEmulator() {
    return port.isEmpty() && i2c.isEmpty() && file.isEmpty();
  }

  /** The model that the flags or the rig file name. */
  public Optional<Profile> model() {
    return model;
  }

  /** The speed at which a unit of this model is expected. */
  int baud(Profile profile) {
    return file.map(RigFile::baud).orElse(baud).orElse(profile.baud());
  }

  /** What can be undone on this rig, as far as that is known with nothing opened. */
  WayBack wayBack(Profile profile) {
    return new WayBack(
        profile,
        speed -> SpeedSupport.SHOWN,
        baud(profile),
        file.filter(RigFile::isLockKnown).isPresent(),
        false,
        file.filter(rig -> rig.canOverride(profile)).isPresent());
  }

  /** Refuses an I²C bus that was named without the unit's address. */
  public void requireAddress() {
    if (i2c.filter(place -> place.address().isEmpty()).isPresent()) {
      throw new BadInput("--i2c needs the address too, like 1:0x28. \"orrery identify\" finds it.");
    }
  }

  /** Opens the real rig with all its senses. Throws {@link RigFailure}. */
  public Rig open(Profile profile, Operator operator) {
    requireAddress();
    return declared(
        file.isPresent() ? file.get().open(profile, operator) : bare(Optional.of(profile)));
  }

  /** Opens the real rig's link and controls, for a unit whose model is not known yet. */
  public Rig openLink(Operator operator) {
    return declared(file.isPresent() ? file.get().openLink(operator) : bare(Optional.empty()));
  }

  private Rig declared(Rig rig) {
    return mute ? rig.withWiring(rig.wiring().withoutReplies()) : rig;
  }

  private Rig bare(Optional<Profile> profile) {
    if (port.isPresent()) {
      return SerialRig.open(
          port.get(), baud.orElse(profile.map(Profile::baud).orElse(USUAL_BAUD)), profile);
    }
    BusAddress place =
        i2c.orElseThrow(() -> new BadInput("Name the rig with --port, --i2c or --rig."));
    return I2cRig.kernel(place.bus(), place.address().orElse(Profiles.all().get(0).address()));
  }
}
