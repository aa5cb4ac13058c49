package orrery.suites.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import orrery.reports.history.Database;
import orrery.reports.history.History;
import orrery.suites.station.Door;
import orrery.suites.station.Layout;
import orrery.suites.station.Station;
import orrery.suites.station.StationServer;

/** What a station still holds after a tenth of its units, and after all of them. */
final class StationMemory {
  private static final double FLAT_MB = 1;

  private StationMemory() {}

  static List<Figure> measure(Scratch scratch) throws IOException, InterruptedException {
    int slots = scratch.size(10, 1);
    int rounds = scratch.size(100, 1);
    Layout layout = new Layout("benchmark", Optional.empty(), Optional.empty());
    layout.read(Scanner.layout(scratch, Collections.nCopies(slots, "emulated: sound")));
    Database database = Database.file(scratch.folder().resolve("history.db"));
    History history = new History(database, scratch.folder(), warning -> {});
    try (Station station = new Station(layout, history, scratch.policy(), line -> {});
        StationServer server = new StationServer(station, new Door("0", ""))) {
      Scanner scanner = new Scanner(server.url());
      scanner.cycles(slots, rounds);
      double early = megabytesHeld(history);
      scanner.cycles(slots, 9 * rounds);
      double late = megabytesHeld(history);
      return List.of(
          new Figure(
              Figure.format("A station's memory after %,d units", scanner.scanned()),
              Figure.format("%.1f MB of live heap", late),
              Figure.format("%.1f MB after %,d", early, slots * rounds),
              Figure.format("flat (within %.0f MB)", FLAT_MB),
              late - early <= FLAT_MB));
    }
  }

  private static double megabytesHeld(History history) {
    history.send();
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }
}
