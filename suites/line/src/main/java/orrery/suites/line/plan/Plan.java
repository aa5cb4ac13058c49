package orrery.suites.line.plan;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.reports.record.Sense;
import orrery.suites.line.rules.LineRules;

/** What a unit of one model must pass to be accepted. */
public final class Plan {
  private final String name;
  private final String hash;
  private final Profile profile;
  private final Set<Sense> requires;
  private final List<Integer> firmware;
  private final List<PlanStep> steps;
  private final Provisioning provisioning;
  private final IntPredicate arrivalSpeeds;
  private final LineRules rules;

  Plan(PlanFile file) {
    name = file.name();
    profile = file.profile();
    requires = file.requires();
    firmware = file.firmware();
    steps = file.steps();
    provisioning = file.provisioning();
    arrivalSpeeds = file.arrivalSpeeds();
    rules = file.rules();
    hash = file.finish();
  }

  /**
   * Reads a built-in plan, or else a file counted from the given folder. Throws {@link BadInput}
   * with all that is wrong in it.
   */
  public static Plan load(String nameOrFile, Path folder, Profile profile) {
    String word = Spelling.keyword(nameOrFile);
    Optional<UserText> builtIn =
        word.matches("[a-z]+") ? PackedFiles.read("plans/" + word + ".yaml") : Optional.empty();
    if (builtIn.isPresent()) {
      return new Plan(new PlanFile(builtIn.get(), Optional.empty(), profile));
    }
    Path file = resolve(folder, nameOrFile);
    if (!Files.exists(file) && nameOrFile.matches("[^./\\\\]*")) {
      throw new BadInput(Spelling.unknown(nameOrFile, "a plan or a plan file", builtInNames()));
    }
    return new Plan(new PlanFile(UserText.read(file), Optional.of(file), profile));
  }

  static Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException e) {
      throw new BadInput("\"" + name + "\" cannot be a file's name: " + e.getReason() + ".");
    }
  }

  private static List<String> builtInNames() {
    return PackedFiles.list("plans").stream()
        .filter(path -> path.endsWith(".yaml"))
        .map(path -> path.replaceAll("^plans/|\\.yaml$", ""))
        .toList();
  }

  public String name() {
    return name;
  }

  public Profile profile() {
    return profile;
  }

  /** SHA-256 of the plan's text and its own scripts, in hex. */
  public String hash() {
    return hash;
  }

  public LineRules rules() {
    return rules;
  }

  /** Whether a unit may come at this speed when its slot has another. */
  boolean mayArriveAt(int baud) {
    return arrivalSpeeds.test(baud);
  }

  Set<Sense> requires() {
    return requires;
  }

  /** The answers to the version query that are allowed; none if any is. */
  List<Integer> firmware() {
    return firmware;
  }

  List<PlanStep> steps() {
    return steps;
  }

  Provisioning provisioning() {
    return provisioning;
  }
}
