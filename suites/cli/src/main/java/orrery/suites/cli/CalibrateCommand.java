package orrery.suites.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.store.RunFolder;
import orrery.suites.fidelity.calibrate.FittedProfile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery calibrate}. */
@Command(
    name = "calibrate",
    description =
        "Writes a profile under which the emulator behaves as the unit in these runs did.",
    footer = {
      "%nExit status: 0 the profile explains every difference, 1 some are left, which it lists.",
      "%nExample:",
      "  orrery calibrate orrery-runs/bench --out my-unit.yaml"
    })
final class CalibrateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "RUN_DIR", arity = "1..*", description = "Runs of one model.")
  private List<Path> runs = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The profile file (default: standard output).")
  private @Nullable Path file;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "The profile file that the runs were made with, which the new one extends.")
  private @Nullable String model;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (file != null
        && Files.exists(file)
        && !UserText.read(file).text().startsWith(FittedProfile.MARK)) {
      throw new BadInput(
          file + " exists, and calibrate did not write it. Give --out another path.");
    }
    Optional<Profile> used = Optional.ofNullable(model).map(Profiles::load);
    if (used.flatMap(Profile::file).filter(this::isOutput).isPresent()) {
      throw new BadInput("The new profile extends " + model + ". Give --out another path.");
    }
    FittedProfile calibration = FittedProfile.of(runs.stream().map(RunFolder::read).toList(), used);
    if (file == null) {
      out.print(calibration.yaml());
    } else {
      write(file, calibration.yaml());
      out.println("Wrote " + file + ".");
      out.println(
          calibration.unexplained().isEmpty()
              ? "It explains every difference that was observed."
              : "What no profile field explains:");
      calibration.unexplained().forEach(line -> out.println("  " + line));
    }
    return calibration.unexplained().isEmpty() ? 0 : 1;
  }

  private boolean isOutput(Path other) {
    try {
      return file != null && Files.isSameFile(file, other);
    } catch (IOException notThereYet) {
      return false;
    }
  }

  private static void write(Path file, String yaml) {
    try {
      Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
      Files.writeString(file, yaml);
    } catch (IOException e) {
      throw new BadInput(
          "Cannot write " + file + ". Name a place that you can write, on a disk with room.");
    }
  }
}
