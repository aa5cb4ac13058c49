package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.Quantities;
import orrery.reports.console.ConsoleReport;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;
import orrery.suites.conformance.JunitLaunch;
import orrery.suites.run.CaseSelection;
import orrery.suites.run.DryRun;
import orrery.suites.run.Run;
import orrery.suites.run.RunRequest;
import orrery.suites.session.SessionPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery run}. */
@Command(
    name = "run",
    description = "Runs the suites, or your scripts, on a module and on the emulator.",
    footer = {
      "%nWith no rig it runs on the emulator; with no model too, on all five.",
      "Exit status: 0 nothing failed, 1 a check failed, 2 bad input, 3 no verdict.",
      "%nExample:",
      "  orrery run --model lcd2041 --port /dev/ttyUSB0 --suite replies"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(names = "--suite", paramLabel = "NAME", description = "Only this suite. May be repeated.")
  private List<String> suites = new ArrayList<>();

  @Option(
      names = "--script",
      paramLabel = "FILE",
      description = "Runs this *.hil file in place of the suites. May be repeated.")
  private List<Path> scripts = new ArrayList<>();

  @Option(
      names = "--case",
      paramLabel = "GLOB",
      description = "Only the cases whose id matches, such as 'text/wrap-*'.")
  private List<String> globs = new ArrayList<>();

  @Option(
      names = "--allow",
      paramLabel = "HAZARD",
      description =
          "Also sends a real module the cases that change it for good (permanent), or whose way back is unproven on this rig (stranding). May be repeated.")
  private List<String> allowed = new ArrayList<>();

  @Option(
      names = "--longest-wait",
      paramLabel = "TIME",
      description = "On a real module, skips built-in cases that wait longer (default: 10s).")
  private @Nullable String longestWait;

  @Option(
      names = "--deviations",
      paramLabel = "FILE",
      description = "Known deviations, which show but do not fail the run.")
  private @Nullable Path deviations;

  @Option(
      names = "--fault",
      paramLabel = "NAME",
      description = "Gives the emulator a fault (see: orrery list faults).")
  private List<String> faults = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the measurements' payloads (default: 1).")
  private long seed = 1;

  @Option(names = "--all-failures", description = "Prints every failure, not one for each cause.")
  private boolean allFailures;

  @Option(names = "--dry-run", description = "Shows what would be sent, and sends nothing.")
  private boolean dryRun;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run's folder (default: a new one under orrery-runs).")
  private @Nullable Path out;

  @Override
  public Integer call() {
    PrintWriter console = spec.commandLine().getOut();
    PrintWriter errors = spec.commandLine().getErr();
    RunRequest request = request();
    if (dryRun) {
      DryRun.print(request, console);
      return 0;
    }
    Run run = new Run(request);
    ProgressAwareOperator operator = new ProgressAwareOperator(RigOptions.operator(console));
    run.start(operator);
    boolean started = !run.planned().isEmpty();
    if (started) {
      runCases(run, operator, console);
    }
    RunRecord record = run.finish();
    console.print(started ? ConsoleReport.summary(record) : ConsoleReport.unstarted(record));
    if (!started) {
      // Programs look for the cause on standard error. In a terminal it follows the verdict.
      console.flush();
      errors.println(record.stopped());
      errors.flush();
    }
    console.println("Report: " + run.page().toAbsolutePath());
    return record.status();
  }

  private void runCases(Run run, ProgressAwareOperator operator, PrintWriter console) {
    try (TerminalProgress progress = new TerminalProgress("cases", run.planned().size(), console)) {
      operator.stopsFirst(progress);
      new JunitLaunch(run, outcome -> show(outcome, progress)).execute();
    } catch (RuntimeException | Error e) {
      run.abandon("Orrery itself failed: " + e);
      throw e;
    }
  }

  private void show(Run.Outcome outcome, TerminalProgress progress) {
    if ((allFailures && outcome.failed()) || outcome.result().verdict() == Verdict.ERROR) {
      progress.print(outcome.inWords());
    }
    progress.step(outcome.result().suite());
  }

  private RunRequest request() {
    SessionPolicy policy =
        SessionPolicy.standard()
            .allowing(allowed)
            .withProgress(spec.commandLine().getErr()::println)
            .withSeed(seed);
    List<String> again = new ArrayList<>(rig.profileFlags());
    faults.forEach(fault -> again.addAll(List.of("--fault", fault)));
    if (longestWait != null) {
      policy = policy.withPatience(Quantities.duration(longestWait));
      again.addAll(List.of("--longest-wait", longestWait));
    }
    if (seed != SessionPolicy.standard().seed()) {
      again.addAll(List.of("--seed", String.valueOf(seed)));
    }
    return new RunRequest(
        rig.choice(),
        new CaseSelection(suites, scripts, globs),
        policy.withFlags(again),
        faults,
        Optional.ofNullable(deviations),
        Optional.ofNullable(out));
  }
}
