package orrery.suites.benchmark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import orrery.reports.history.Database;
import orrery.reports.history.Filter;
import orrery.reports.history.History;
import orrery.reports.history.HistoryPages;
import orrery.reports.history.MadeUp;

/** How long an engineer waits for each page of the history, at one size and at ten times that. */
final class HistoryGrowth {
  private HistoryGrowth() {}

  static List<Figure> measure(Scratch scratch) {
    return measure(scratch, Database.file(scratch.folder().resolve("history.db")));
  }

  /** The database must be an empty one that may be thrown away. */
  static List<Figure> measure(Scratch scratch, Database database) {
    int fewer = scratch.size(10_000, 20);
    try (History history = new History(database, scratch.folder(), warning -> {})) {
      MadeUp.fill(history, 0, fewer);
      time(history, fewer, scratch);
      Map<String, Double> small = time(history, fewer, scratch);
      MadeUp.fill(history, fewer, 10 * fewer);
      return time(history, 10 * fewer, scratch).entrySet().stream()
          .map(
              page ->
                  Figure.tenfold(
                          "attempts in the history: " + page.getKey(),
                          fewer,
                          Objects.requireNonNull(small.get(page.getKey())),
                          page.getValue())
                      .within(page.getValue(), 1))
          .toList();
    }
  }

  private static Map<String, Double> time(History history, int stored, Scratch scratch) {
    HistoryPages pages = HistoryPages.served(history);
    int rounds = scratch.size(7, 1);
    Map<String, Double> ms = new LinkedHashMap<>();
    ms.put("a unit's page", time(rounds, () -> pages.unit("SN-7"), "ACCEPT"));
    ms.put("the yield page", time(rounds, () -> pages.overview(Filter.ALL), stored + " attempts"));
    ms.put(
        "the measurements page",
        time(rounds, () -> pages.measurements(Filter.ALL), stored + " values"));
    return ms;
  }

  private static double time(int rounds, Supplier<String> page, String expected) {
    return Samples.timing(
            rounds,
            () -> Scratch.require(page.get().contains(expected), "a page lacks: " + expected))
        .median();
  }
}
