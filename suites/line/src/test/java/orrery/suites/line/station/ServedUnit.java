package orrery.suites.line.station;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.History;
import orrery.suites.session.SessionPolicy;

/** A station in this process, on a free loopback port. */
record ServedUnit(Station station, StationServer server) implements AutoCloseable {
  static ServedUnit demo(Path home, String token) {
    return demo(home, token, "");
  }

  static ServedUnit demo(Path home, String token, String viewToken) {
    StationLayout layout = new StationLayout("test", Optional.empty(), Optional.empty());
    layout.demo();
    return of(layout, home, new StationAccess("0", token, viewToken));
  }

  static ServedUnit slots(Path home, String slots) throws IOException {
    return file(home, "", slots);
  }

  static ServedUnit file(Path home, String top, String slots) throws IOException {
    StationLayout layout = new StationLayout("test", Optional.of("lcd2041"), Optional.empty());
    layout.read(
        Files.writeString(home.resolve("station.yaml"), top + "slots:\n" + slots.indent(2)));
    return of(layout, home, new StationAccess("0", "", ""));
  }

  private static ServedUnit of(StationLayout layout, Path home, StationAccess access) {
    History history = new History(Database.file(home.resolve("h.db")), home, System.err::println);
    Station station =
        new Station(layout, history, SessionPolicy.standard().withHome(home), line -> {});
    return new ServedUnit(station, new StationServer(station, access));
  }

  RunningStation line() {
    return new RunningStation(server.url());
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
