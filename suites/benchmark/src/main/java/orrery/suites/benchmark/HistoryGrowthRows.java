package orrery.suites.benchmark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryPages;

/** How long an engineer waits for each page of the history, at one size and at ten times that. */
final class HistoryGrowthRows {
  private HistoryGrowthRows() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch) {
    return measure(scratch, Database.file(scratch.folder().resolve("history.db")));
  }

  /** The database must be an empty one that may be thrown away. */
  static List<BenchmarkResult> measure(BenchmarkFolder scratch, Database database) {
    int fewer = scratch.size(10_000, 20);
    try (History history = new History(database, scratch.folder(), warning -> {})) {
      SyntheticAttempts.fill(history, 0, fewer);
      time(history, fewer, scratch);
      Map<String, Double> small = time(history, fewer, scratch);
      SyntheticAttempts.fill(history, fewer, 10 * fewer);
      return time(history, 10 * fewer, scratch).entrySet().stream()
          .map(
              page ->
                  BenchmarkResult.tenfold(
                          "attempts in the history: " + page.getKey(),
                          fewer,
                          Objects.requireNonNull(small.get(page.getKey())),
                          page.getValue())
                      .within(page.getValue(), 1))
          .toList();
    }
  }

  private static Map<String, Double> time(History history, int stored, BenchmarkFolder scratch) {
    HistoryPages pages = HistoryPages.served(history);
    int rounds = scratch.size(7, 1);
    Map<String, Double> ms = new LinkedHashMap<>();
    ms.put("a unit's page", time(rounds, () -> pages.unit("SN-7", true), "ACCEPT"));
    ms.put(
        "the yield page",
        time(rounds, () -> pages.overview(AttemptFilter.ALL), stored + " attempts"));
    ms.put(
        "the measurements page",
        time(rounds, () -> pages.measurements(AttemptFilter.ALL), stored + " values"));
    return ms;
  }

  private static double time(int rounds, Supplier<String> page, String expected) {
    return Samples.timing(
            rounds,
            () ->
                BenchmarkFolder.require(page.get().contains(expected), "a page lacks: " + expected))
        .median();
  }
}
