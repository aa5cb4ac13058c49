package orrery.rigs.served;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.cli.Cli;

/** {@code orrery emulate} in a process of its own, with its files in one folder. */
record ServedEmulator(Process process, Path folder) implements AutoCloseable {
  static ProcessBuilder command(Path folder, String model, Object... more) {
    OutsidePrograms.linux();
    Stream<Object> usual =
        Stream.of(
            "emulate",
            "--model",
            model,
            "--link",
            folder.resolve("lcd"),
            "--screen-file",
            folder.resolve("screen.txt"));
    return Cli.process(Stream.concat(usual, Stream.of(more)).toArray());
  }

  static ServedEmulator start(Path folder, String model, Object... more) throws IOException {
    return start(folder, command(folder, model, more));
  }

  static ServedEmulator start(Path folder, ProcessBuilder command) throws IOException {
    Path log = folder.resolve("log.txt");
    ServedEmulator served =
        new ServedEmulator(
            command.redirectErrorStream(true).redirectOutput(log.toFile()).start(), folder);
    try {
      soon().until(() -> served.log().contains("Emulating"));
    } catch (RuntimeException e) {
      served.close();
      throw new AssertionError(served.log(), e);
    }
    return served;
  }

  static ConditionFactory soon() {
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(30));
  }

  Path link() {
    return folder.resolve("lcd");
  }

  List<String> screen() throws IOException {
    return Files.readAllLines(folder.resolve("screen.txt"));
  }

  String log() throws IOException {
    return Files.readString(folder.resolve("log.txt"));
  }

  void write(Bytes bytes) throws IOException {
    Files.write(link(), bytes.toArray(), java.nio.file.StandardOpenOption.WRITE);
  }

  void type(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
  }

  /** Kills it, with no chance to tidy up. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
