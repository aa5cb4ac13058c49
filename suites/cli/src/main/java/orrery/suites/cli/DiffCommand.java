package orrery.suites.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.reports.console.ConsoleDiff;
import orrery.reports.diff.Deviations;
import orrery.reports.diff.Revisions;
import orrery.reports.store.DiffFolder;
import orrery.reports.store.RunFinder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery diff}. */
@Command(
    name = "diff",
    description = "Compares what units did in two runs, two batches of runs, or several revisions.",
    footer = {
      "%nExit status: 0 no difference, 1 they differ, 2 bad input, 3 no verdict.",
      "%nExamples:",
      "  orrery diff runs/old runs/new --out runs/old-to-new",
      "  orrery diff old-1,old-2,old-3 new-1,new-2,new-3 --deviations known.yaml"
    })
final class DiffCommand implements Callable<Integer> {
  @Parameters(
      arity = "2..*",
      paramLabel = "RUN_DIR",
      description =
          "Oldest first; more than two make a matrix. For a batch, name a folder of runs, or join"
              + " runs with commas.")
  private List<String> sides = List.of();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write index.html, diff.json and diff.md.")
  private @Nullable Path out;

  @Option(
      names = "--deviations",
      paramLabel = "FILE",
      description = "Known deviations, which are shown but do not count.")
  private @Nullable Path deviations;

  @Option(
      names = "--all-differences",
      description = "Prints every difference, not one example of each cause.")
  private boolean allDifferences;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    Deviations known = deviations == null ? Deviations.NONE : Deviations.read(deviations);
    Revisions revisions = Revisions.of(sides.stream().map(RunFinder::read).toList(), known);
    String report =
        out == null
            ? "For a page with pictures, add --out DIR.\n"
            : "Report: " + DiffFolder.write(out, revisions) + "\n";
    spec.commandLine().getOut().print(ConsoleDiff.of(revisions, allDifferences) + report);
    return revisions.status();
  }
}
