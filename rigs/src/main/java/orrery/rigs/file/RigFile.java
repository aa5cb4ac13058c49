package orrery.rigs.file;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.host.RealClock;
import orrery.rigs.person.Person;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;

/** A rig file that has been read and found sound. Nothing is opened until it is asked for. */
public final class RigFile {
  private static final int FORMAT = 1;
  private final Path path;
  private final UnitSection unit;
  private final LinkSection link;
  private final SensesSection senses;
  private final ControlsSection controls;
  private final AnalyserSection analyser;

  private RigFile(Path path) {
    this.path = path;
    YamlField file = YamlField.parse(UserText.read(path)).format(FORMAT);
    file.only("format", "link", "unit", "gpio-chip", "senses", "controls", "analyser");
    Path folder = Objects.requireNonNullElse(path.getParent(), Path.of(""));
    RigTerms terms = new RigTerms(folder, file.get("gpio-chip"));
    unit = new UnitSection(file.get("unit"), folder);
    link = new LinkSection(file.get("link"), terms, unit);
    senses = new SensesSection(file.get("senses"), terms, unit.model());
    controls = new ControlsSection(file.get("controls"), terms, unit.model());
    boolean onBus = file.get("link").isMapping() && file.get("link").get("i2c").isPresent();
    analyser = new AnalyserSection(file.get("analyser"), terms, onBus);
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

  /** Whether the file gives the unit's lock level, outright or as its factory state. */
  public boolean isLockKnown() {
    return unit.isLockKnown();
  }

  /** Whether the rig can restart a unit of this model with its override jumper. */
  public boolean canOverride(Profile profile) {
    return controls.canOverride(profile);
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

  Rig open(Optional<Profile> profile, RigResources fitting) {
    return open(profile, fitting, true);
  }

  private Rig open(Optional<Profile> profile, RigResources fitting, boolean sensing) {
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
          analyser.fit(fitting, bare.clock()),
          fitting::release);
    } catch (RuntimeException e) {
      fitting.release();
      throw e;
    }
  }

  private static RigResources onHost(Operator operator) {
    return new RigResources(new RealClock(), GpioLines.ofHost(), new Person(operator));
  }
}
