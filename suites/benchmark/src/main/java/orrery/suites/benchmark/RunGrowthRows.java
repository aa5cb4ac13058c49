package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.suites.conformance.JunitLaunch;
import orrery.suites.run.CaseSelection;
import orrery.suites.run.RigChoice;
import orrery.suites.run.Run;
import orrery.suites.run.RunRequest;
import orrery.suites.session.SessionPolicy;

/** How the time of a run, reports included, grows with its cases and with one case's transcript. */
final class RunGrowthRows {
  private RunGrowthRows() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch) throws IOException {
    return List.of(
        tenfold(scratch, "cases in a run", scratch.size(500, 1), RunGrowthRows::cases),
        tenfold(
            scratch,
            "exchanges in a transcript",
            scratch.size(5000, 1),
            count -> ExchangeRow.script("long", count)));
  }

  private static String cases(int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> ExchangeRow.script("case-" + n, 1))
        .collect(Collectors.joining());
  }

  private static BenchmarkResult tenfold(
      BenchmarkFolder scratch, String what, int fewer, IntFunction<String> script)
      throws IOException {
    // The larger goes first: warm-up counted in the smaller would flatter the ratio.
    double large = time(scratch, script.apply(10 * fewer));
    return BenchmarkResult.tenfold(what, fewer, time(scratch, script.apply(fewer)), large);
  }

  private static double time(BenchmarkFolder scratch, String text) throws IOException {
    Path script = Files.writeString(scratch.folder().resolve("growth.hil"), text);
    Samples ms = new Samples();
    for (int round = 0; round < scratch.size(3, 1); round++) {
      Path out = Files.createTempDirectory(scratch.folder(), "run");
      long start = System.nanoTime();
      run(script, out, scratch.policy());
      ms.add(Samples.msSince(start));
    }
    return ms.median();
  }

  private static void run(Path script, Path out, SessionPolicy policy) {
    Optional<String> none = Optional.empty();
    RunRequest request =
        new RunRequest(
            new RigChoice(
                Optional.of(BenchmarkFolder.MODEL.id()), none, none, Optional.empty(), none),
            new CaseSelection(List.of(), List.of(script), List.of()),
            policy,
            List.of(),
            Optional.empty(),
            Optional.of(out));
    try (Run run = new Run(request)) {
      run.start(BenchmarkFolder.nobody());
      new JunitLaunch(run, outcome -> {}).execute();
      BenchmarkFolder.require(run.finish().status() == 0, "its script did not pass.");
    }
  }
}
