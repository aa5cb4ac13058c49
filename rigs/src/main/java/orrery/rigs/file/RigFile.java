package orrery.rigs.file;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.fixtures.input.Field;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.rigs.gpio.Lines;
import orrery.rigs.host.RealClock;
import orrery.rigs.person.Person;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;

/** A rig file that has been read and found sound. Nothing is opened until it is asked for. */
public final class RigFile {
  private static final int FORMAT = 1;
  private final Path path;
  private final UnitPlan unit;
  private final LinkPlan link;
  private final SensesPlan senses;
  private final ControlsPlan controls;

  private RigFile(Path path) {
    this.path = path;
    Field file = Field.parse(UserText.read(path)).format(FORMAT);
    file.only("format", "link", "unit", "gpio-chip", "senses", "controls");
    Path folder = Objects.requireNonNullElse(path.getParent(), Path.of(""));
    Terms terms = new Terms(folder, file.get("gpio-chip"));
    unit = new UnitPlan(file.get("unit"), folder);
    link = new LinkPlan(file.get("link"), terms, unit);
    senses = new SensesPlan(file.get("senses"), terms, unit.model());
    controls = new ControlsPlan(file.get("controls"), terms, unit.model());
    file.finish();
  }

  /** Reads a rig file, or throws {@link BadInput} with all that is wrong in it. */
  public static RigFile read(Path path) {
    return new RigFile(path);
  }

  /** The unit's model, if the file names one. */
  public Optional<Profile> model() {
    return unit.model();
  }

  /** The unit's speed, if the file gives it, outright or by the jumpers of its model. */
  public OptionalInt baud() {
    return link.baud(model()).map(OptionalInt::of).orElse(OptionalInt.empty());
  }

  /**
   * Opens the rig for a unit of this model. Power is on, jumpers are out and keys are up, and they
   * are left so when it is closed. It does not wait for the unit to start.
   */
  public Rig open(Profile profile, Operator operator) {
    return open(Optional.of(profile), onHost(operator));
  }

  /** Opens the link, the power and the jumpers, but no sense: enough to identify a unit. */
  public Rig openLink(Operator operator) {
    return open(model(), onHost(operator), false);
  }

  Rig open(Optional<Profile> profile, Fitting fitting) {
    return open(profile, fitting, true);
  }

  private Rig open(Optional<Profile> profile, Fitting fitting, boolean sensing) {
    try {
      // The link is claimed first, so that a second run cannot touch the first one's power.
      Rig bare = link.open(fitting, profile);
      fitting.onRelease(bare::close);
      Senses fitted =
          profile
              .filter(each -> sensing)
              .map(each -> senses.fit(fitting, each))
              .orElse(Senses.NONE);
      return new Rig(
          unit.describe(bare, profile, path),
          bare.clock(),
          bare.link(),
          fitted,
          controls.fit(fitting, profile),
          fitting::release);
    } catch (RuntimeException e) {
      fitting.release();
      throw e;
    }
  }

  private static Fitting onHost(Operator operator) {
    return new Fitting(new RealClock(), Lines.ofHost(), new Person(operator));
  }
}
