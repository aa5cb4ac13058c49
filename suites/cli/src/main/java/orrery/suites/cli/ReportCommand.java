package orrery.suites.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.reports.console.ConsoleReport;
import orrery.reports.diff.DeviationsDraft;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.store.OutputFile;
import orrery.reports.store.RunFolder;
import orrery.reports.summary.ReportWording;
import orrery.rigs.capture.VcdWriter;
import orrery.suites.capture.RunWaveform;
import orrery.suites.run.CaseSelection;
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
      "  orrery report runs/monday --vcd replies.vcd --case 'replies/*'",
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

  @Option(
      names = "--vcd",
      paramLabel = "FILE",
      description = "Also writes the run's traffic as a waveform, for PulseView.")
  private @Nullable Path vcd;

  @Option(
      names = "--case",
      paramLabel = "GLOB",
      description = "Puts only the cases whose id matches into the waveform. May be repeated.")
  private List<String> globs = new ArrayList<>();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    if (reason.isBlank()) {
      throw new BadInput("--reason is empty. Say why the deviations are accepted.");
    }
    if (vcd == null && !globs.isEmpty()) {
      throw new BadInput("--case chooses what goes into the waveform, so it needs --vcd.");
    }
    RunRecord record = RunFolder.read(run);
    String written =
        (vcd == null ? "" : writeWaveform(vcd, record))
            + (deviations == null ? "" : writeDeviations(deviations, record));
    RunFolder folder =
        out == null && Files.isDirectory(run)
            ? RunFolder.create(run)
            : RunFolder.create(out == null ? run.resolveSibling("") : out)
                .requireNoOtherThan(record);
    folder.remake(record);
    spec.commandLine()
        .getOut()
        .print(ConsoleReport.whole(record) + written + "Report: " + folder.page() + "\n");
    return 0;
  }

  private String writeWaveform(Path file, RunRecord record) {
    Predicate<String> chosen =
        globs.stream()
            .map(glob -> CaseSelection.pattern(glob).asMatchPredicate())
            .reduce(Predicate::or)
            .orElse(id -> true);
    List<CaseResult> cases =
        record.cases().stream().filter(each -> chosen.test(each.id())).toList();
    if (cases.isEmpty() && !globs.isEmpty()) {
      throw new BadInput("No case of this run matches " + String.join(" or ", globs) + ".");
    }
    OutputFile.marked(file, VcdWriter.MARK)
        .write(stream -> RunWaveform.write(record, cases, stream));
    return "Waveform: " + file + "\n";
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
