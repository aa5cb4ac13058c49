package orrery.suites.fidelity.calibrate;

import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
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

  /** Fits a profile. Throws {@link BadInput} unless the runs are all of one built-in model. */
  public static FittedProfile of(List<RunRecord> runs) {
    List<String> models =
        runs.stream().flatMap(run -> run.units().stream()).map(Unit::model).distinct().toList();
    if (models.size() != 1) {
      throw new BadInput(
          "Calibrate from runs of one model. These hold: "
              + (models.isEmpty() ? "none" : String.join(", ", models))
              + ".");
    }
    Profile base =
        Profiles.named(models.get(0))
            .orElseThrow(
                () ->
                    new BadInput(
                        models.get(0) + " is no built-in model, so there is nothing to extend."));
    ProfileFit fitting = new ProfileFit(base, runs);
    String keys = fitting.fit();
    List<String> unexplained = fitting.unexplained();
    StringBuilder yaml = new StringBuilder(MARK + " Use it with --model.\n");
    if (!unexplained.isEmpty()) {
      yaml.append("# What no profile field explains:\n");
      unexplained.forEach(
          line -> yaml.append("#   ").append(line.replaceAll("\\R", " ")).append('\n'));
    }
    return new FittedProfile(yaml + "format: 1\nextends: " + base.id() + "\n" + keys, unexplained);
  }
}
