package orrery.suites.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.reports.console.ConsoleReport;
import orrery.reports.diff.DeviationsDraft;
import orrery.reports.record.RunRecord;
import orrery.reports.store.OutputFile;
import orrery.reports.store.RunFolder;
import orrery.reports.summary.ReportWording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery report}. */
@Command(
    name = "report",
    description = "Makes a run's reports again from its record, also for a run that was killed.",
    footer = {
      "%nIt exits with 0 once the reports are written, whatever the run's verdict.",
      "%nExamples:",
      "  orrery report runs/monday",
      "  orrery report runs/monday --write-deviations known.yaml --reason 'Accepted for lot 12'"
    })
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN_DIR", description = "A run's folder, or its run.json.")
  private Path run = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write. By default, beside the record.")
  private @Nullable Path out;

  @Option(
      names = "--write-deviations",
      paramLabel = "FILE",
      description = "Adds the run's failures to a file of known deviations.")
  private @Nullable Path deviations;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "The reason for each deviation added.")
  private String reason = "Not yet explained.";

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    if (reason.isBlank()) {
      throw new BadInput("--reason is empty. Say why the deviations are accepted.");
    }
    RunRecord record = RunFolder.read(run);
    String written = deviations == null ? "" : writeDeviations(deviations, record);
    RunFolder folder =
        out == null && Files.isDirectory(run)
            ? RunFolder.create(run)
            : RunFolder.create(out == null ? run.resolveSibling("") : out)
                .requireNoOtherThan(record);
    folder.remake(record);
    spec.commandLine()
        .getOut()
        .print(
            ConsoleReport.failures(record)
                + ConsoleReport.summary(record)
                + written
                + "Report: "
                + folder.page()
                + "\n");
    return 0;
  }

  private String writeDeviations(Path file, RunRecord record) {
    DeviationsDraft draft = DeviationsDraft.of(file, record, reason);
    if (draft.added() > 0 || !Files.exists(file)) {
      // The draft holds all that the file held, so any file that it could read may be replaced.
      OutputFile.marked(file, "").write(draft.text());
    }
    return ReportWording.count(draft.added(), "deviation") + " added to " + file + "\n";
  }
}
