package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import orrery.reports.record.RunRecord;
import orrery.suites.benchmark.Benchmark;
import orrery.suites.session.RunFacts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery benchmark}. */
@Command(
    name = "benchmark",
    description = "Measures Orrery's own speed and memory, each figure beside its floor.",
    footer = {
      "%nIt uses emulators and a temporary folder only. All rows take some minutes, and want an",
      "idle computer. A missed target does not change the exit status.",
      "%nExample:",
      "  orrery benchmark exchanges launch"
    })
final class BenchmarkCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ROW", description = "Only these: ${COMPLETION-CANDIDATES}.")
  private List<Benchmark> rows = new ArrayList<>();

  @Option(names = "--quick", description = "Tiny sizes, which show only that each row works.")
  private boolean quick;

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    RunRecord.Host host = RunFacts.host();
    out.printf(
        "Orrery %s, Java %s, %s, %s cores%n",
        RunFacts.version(), host.java(), host.system(), Runtime.getRuntime().availableProcessors());
    if (quick) {
      out.println("These sizes are too small for the figures to mean anything.");
    }
    for (Benchmark row : rows.isEmpty() ? List.of(Benchmark.values()) : rows) {
      row.measure(quick).forEach(out::println);
      out.flush();
    }
    return 0;
  }
}
