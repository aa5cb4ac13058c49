package orrery.suites.station;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import orrery.reports.history.Database;
import orrery.reports.history.History;
import orrery.suites.session.Policy;

/** A station in this process, on a free loopback port. */
record Served(Station station, StationServer server) implements AutoCloseable {
  static Served demo(Path home, String token) {
    Layout layout = new Layout("test", Optional.empty(), Optional.empty());
    layout.demo();
    return of(layout, home, token);
  }

  static Served slots(Path home, String slots) throws IOException {
    Layout layout = new Layout("test", Optional.of("lcd2041"), Optional.empty());
    layout.read(Files.writeString(home.resolve("station.yaml"), "slots:\n" + slots.indent(2)));
    return of(layout, home, "");
  }

  private static Served of(Layout layout, Path home, String token) {
    History history = new History(Database.file(home.resolve("h.db")), home, System.err::println);
    Station station = new Station(layout, history, Policy.standard().withHome(home), line -> {});
    return new Served(station, new StationServer(station, new Door("0", token)));
  }

  Line line() {
    return new Line(server.url());
  }

  /** The history, with all that has been shown in it. */
  History history() {
    station.history().send();
    return station.history();
  }

  @Override
  public void close() {
    station.close();
    server.close();
  }
}
