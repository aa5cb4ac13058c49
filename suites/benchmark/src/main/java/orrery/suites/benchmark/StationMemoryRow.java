package orrery.suites.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.History;
import orrery.suites.line.station.Station;
import orrery.suites.line.station.StationAccess;
import orrery.suites.line.station.StationLayout;
import orrery.suites.line.station.StationServer;

/** What a station still holds after a tenth of its units, and after all of them. */
final class StationMemoryRow {
  private static final double FLAT_MB = 1;

  private StationMemoryRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    int slots = scratch.size(10, 1);
    int rounds = scratch.size(100, 1);
    StationLayout layout = new StationLayout("benchmark", Optional.empty(), Optional.empty());
    layout.read(StationClient.layout(scratch, Collections.nCopies(slots, "emulated: sound")));
    Database database = Database.file(scratch.folder().resolve("history.db"));
    History history = new History(database, scratch.folder(), warning -> {});
    try (Station station = new Station(layout, history, scratch.policy(), line -> {});
        StationServer server = new StationServer(station, new StationAccess("0", "", ""))) {
      StationClient scanner = new StationClient(server.url());
      scanner.cycles(slots, rounds);
      double early = megabytesHeld(history);
      scanner.cycles(slots, 9 * rounds);
      double late = megabytesHeld(history);
      return List.of(
          new BenchmarkResult(
              BenchmarkResult.format("A station's memory after %,d units", scanner.scanned()),
              BenchmarkResult.format("%.1f MB of live heap", late),
              BenchmarkResult.format("%.1f MB after %,d", early, slots * rounds),
              BenchmarkResult.format("flat (within %.0f MB)", FLAT_MB),
              late - early <= FLAT_MB));
    }
  }

  private static double megabytesHeld(History history) {
    history.send();
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }
}
