package orrery.suites.fidelity.calibrate;

import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.output.YamlText;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;

/**
 * A profile fitted to some runs of one model.
 *
 * @param yaml the profile file
 * @param unexplained what still differs between the runs and the emulator under that profile
 */
public record FittedProfile(String yaml, List<String> unexplained) {
  /** The first line of a file that {@code calibrate} wrote, and so may write again. */
  public static final String MARK = "# Written by orrery calibrate.";

  /**
   * Fits a profile. Throws {@link BadInput} unless the runs are all of one model.
   *
   * @param used the profile that the runs were made with, if that is not a built-in one
   */
  public static FittedProfile of(List<RunRecord> runs, Optional<Profile> used) {
    List<Unit> units = runs.stream().flatMap(run -> run.units().stream()).toList();
    List<String> models = units.stream().map(Unit::model).distinct().toList();
    if (models.size() != 1) {
      throw new BadInput(
          "Calibrate from runs of one model. These hold: "
              + (models.isEmpty() ? "none" : String.join(", ", models))
              + ".");
    }
    Profile base =
        used.or(() -> Profiles.named(models.get(0)))
            .filter(profile -> units.stream().allMatch(unit -> fits(profile, unit)))
            .orElseThrow(
                () ->
                    new BadInput(
                        "These runs of %s were made with another profile. Name its file with --model."
                            .formatted(models.get(0))));
    ProfileFit fitting = new ProfileFit(base, runs);
    String keys = fitting.fit();
    List<String> unexplained = fitting.unexplained();
    StringBuilder yaml = new StringBuilder(MARK + " Use it with --model.\n");
    if (!unexplained.isEmpty()) {
      yaml.append("# What no profile field explains:\n");
      unexplained.forEach(
          line -> yaml.append("#   ").append(line.replaceAll("\\R", " ")).append('\n'));
    }
    String extended = base.file().map(YamlText::quoted).orElse(base.id());
    return new FittedProfile(yaml + "format: 1\nextends: " + extended + "\n" + keys, unexplained);
  }

  private static boolean fits(Profile profile, Unit unit) {
    return profile.id().equals(unit.model())
        && profile.glass().width() == unit.glass().width()
        && profile.glass().height() == unit.glass().height();
  }
}
