package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** {@code orrery run} on the emulators of all five models, with every report. */
final class WholeRunRow {
  private static final int TARGET_MS = 10_000;
  private static final int TARGET_MB = 400;

  private WholeRunRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    LaunchCommand starter = LaunchCommand.ofThisCopy();
    OrreryProcess.Cost idle = starter.idle(scratch);
    Samples ms = new Samples();
    Samples megabytes = new Samples();
    for (int round = 0; round < scratch.size(3, 1); round++) {
      String out = Files.createTempDirectory(scratch.folder(), "run").toString();
      try (OrreryProcess run =
          scratch.quick()
              ? starter.start(scratch, "run", "--out", out, "--suite", "replies")
              : starter.start(scratch, "run", "--out", out)) {
        OrreryProcess.Cost cost = run.finish();
        ms.add(cost.ms());
        megabytes.add(cost.megabytes());
      }
    }
    return List.of(
        new BenchmarkResult(
            "orrery run, all five models, reports included, by " + starter.name(),
            BenchmarkResult.format(
                "%s and %.0f MB", BenchmarkResult.time(ms.median()), megabytes.most()),
            BenchmarkResult.format(
                "--version takes %s and %.0f MB",
                BenchmarkResult.time(idle.ms()), idle.megabytes()),
            TARGET_MS / 1000 + " s and " + TARGET_MB + " MB",
            ms.median() <= TARGET_MS && megabytes.most() <= TARGET_MB));
  }
}
