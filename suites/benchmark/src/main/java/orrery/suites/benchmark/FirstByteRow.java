package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import orrery.rigs.pty.Pty;

/** From starting the process until its first byte is at the far end of a pseudo-terminal. */
final class FirstByteRow {
  private static final int TARGET_MS = 1000;

  private FirstByteRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    String model = BenchmarkFolder.MODEL.id();
    List<List<String>> commands =
        List.of(
            List.of("run", "--model", model),
            List.of("run"),
            List.of("accept", "--model", model, "--plan", "cable", "--unit", "1"));
    List<BenchmarkResult> figures = new ArrayList<>();
    LaunchCommand starter = LaunchCommand.ofThisCopy();
    double idle = starter.idle(scratch).ms();
    for (List<String> command : commands.subList(0, scratch.size(commands.size(), 1))) {
      Samples ms = new Samples();
      for (int round = 0; round < scratch.size(5, 1); round++) {
        ms.add(once(starter, command, scratch));
      }
      figures.add(
          new BenchmarkResult(
              "From launch to the first byte, %s, by %s"
                  .formatted(String.join(" ", command), starter.name()),
              BenchmarkResult.time(ms.median()),
              "--version takes " + BenchmarkResult.time(idle),
              TARGET_MS / 1000 + " s",
              ms.median() <= TARGET_MS));
    }
    return figures;
  }

  private static double once(LaunchCommand starter, List<String> command, BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    try (Pty far = Pty.open(BenchmarkFolder.MODEL.baud())) {
      List<String> words = new ArrayList<>(command);
      words.addAll(List.of("--port", far.path().toString()));
      words.addAll(List.of("--out", Files.createTempDirectory(scratch.folder(), "run").toString()));
      try (OrreryProcess child = starter.start(scratch, words.toArray(String[]::new))) {
        while (far.read().isEmpty()) {
          child.pause();
        }
        double ms = child.ageMs();
        // With its cable pulled it ends at once, and not only when it has given up on an answer.
        far.close();
        return ms;
      }
    }
  }
}
