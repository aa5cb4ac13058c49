package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.suites.line.history.History;
import orrery.suites.line.station.Station;
import orrery.suites.line.station.StationAccess;
import orrery.suites.line.station.StationLayout;
import orrery.suites.line.station.StationServer;
import orrery.suites.session.RunFacts;
import orrery.suites.session.SessionPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery station}. */
@Command(
    name = "station",
    description = {
      "Serves the operator's page, and tests the units that are scanned there.",
      "With no slots it runs emulated ones, some faulty, and keeps their history in demo.db."
    },
    footer = {
      "%nExamples:",
      "  orrery station",
      "  orrery station --model lcd2041 --plan cable --port /dev/ttyUSB0 --port /dev/ttyUSB1",
      "  orrery station line-1.yaml --db 'jdbc:postgresql://db/orrery?user=line'"
    })
final class StationCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = "A station file.")
  private @Nullable Path file;

  @Option(names = "--model", paramLabel = "MODEL", description = "A model, or a profile file.")
  private @Nullable String model;

  @Option(names = "--plan", paramLabel = "NAME|FILE", description = "Default: cable.")
  private @Nullable String plan;

  @Option(names = "--port", paramLabel = "DEV", description = "A slot on a serial port.")
  private List<String> ports = new ArrayList<>();

  @Option(names = "--baud", paramLabel = "SPEED", description = "The speed of each --port.")
  private @Nullable String baud;

  @Option(names = "--i2c", paramLabel = "BUS:ADDRESS", description = "A slot on an I²C bus.")
  private List<String> addresses = new ArrayList<>();

  @Option(names = "--rig", paramLabel = "FILE", description = "A slot that a rig file describes.")
  private List<Path> rigs = new ArrayList<>();

  @Mixin private HistoryOption database;

  @Option(
      names = "--listen",
      paramLabel = "[ADDRESS:]PORT",
      description =
          "Default: 127.0.0.1:8041. Any address beyond loopback needs ORRERY_TOKEN."
              + " ORRERY_VIEW_TOKEN can hold a second token, which can only view.")
  private String listen = "8041";

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    StationAccess access =
        new StationAccess(listen, variable("ORRERY_TOKEN"), variable("ORRERY_VIEW_TOKEN"));
    StationLayout layout = layout();
    boolean demo = layout.isEmpty();
    if (demo) {
      layout.demo();
    }
    History history =
        database.history(demo ? "demo.db" : HistoryOption.USUAL, spec.commandLine().getErr());
    try (Station station = new Station(layout, history, SessionPolicy.standard(), out::println);
        StationServer server = new StationServer(station, access)) {
      Runtime.getRuntime().addShutdownHook(new Thread(station::close));
      out.println("The station is at " + server.url());
      out.println((demo ? "Its slots are emulated. " : "") + "Its history is " + history);
      Thread.currentThread().join();
    }
    return 0;
  }

  private static String variable(String name) {
    return Objects.requireNonNullElse(System.getenv(name), "");
  }

  private StationLayout layout() {
    StationLayout layout =
        new StationLayout(
            RunFacts.host().name(), Optional.ofNullable(model), Optional.ofNullable(plan));
    if (file != null) {
      layout.read(file);
    }
    if (baud != null && ports.isEmpty()) {
      throw new BadInput("--baud goes with --port.");
    }
    OptionalInt speed = baud == null ? OptionalInt.empty() : OptionalInt.of(Quantities.baud(baud));
    ports.forEach(port -> layout.port(port, speed));
    addresses.forEach(layout::i2c);
    rigs.forEach(layout::rig);
    return layout;
  }
}
