package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.suites.cli.Cli;

/** {@code orrery station} in a process of its own, on a free loopback port. */
final class StationProcess implements AutoCloseable {
  private static final String READY = "The station is at ";

  private final Process process;
  final RunningStation line;
  private final StringBuffer log = new StringBuffer();

  /** A station file of so many slots, counted from 0. */
  static Path file(Path folder, int slots, IntFunction<String> slot) throws IOException {
    return Files.writeString(
        folder.resolve("station.yaml"),
        IntStream.range(0, slots)
            .mapToObj(n -> "  " + n + ": {" + slot.apply(n) + "}\n")
            .collect(Collectors.joining("", "name: line\nmodel: lcd2041\nslots:\n", "")));
  }

  StationProcess(Path home, Path file, String database) throws IOException {
    this(start(home, Cli.process("station", file, "--db", database, "--listen", 0)));
  }

  private static Process start(Path home, ProcessBuilder builder) throws IOException {
    builder.environment().put("ORRERY_HOME", home.toString());
    return builder.redirectErrorStream(true).start();
  }

  StationProcess(Process process) throws IOException {
    this.process = process;
    BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
    String text = output.readLine();
    while (text != null && !text.startsWith(READY)) {
      log.append(text).append('\n');
      text = output.readLine();
    }
    assertThat(text).as("The station ended: %s", log).isNotNull();
    line = new RunningStation(text.substring(READY.length()));
    Thread reader = new Thread(() -> output.lines().forEach(each -> log.append(each + "\n")));
    reader.setUncaughtExceptionHandler((thread, closedByTheKill) -> {});
    reader.start();
  }

  String log() {
    return log.toString();
  }

  /** As {@code kill -9} does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
