package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** How a program is started. */
record LaunchCommand(String name, List<String> words) {
  /** This copy of Orrery: by its launcher, for which the targets hold, or else as it runs now. */
  static LaunchCommand ofThisCopy() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    if (!classes.matches("[^:]*orrery[^:/]*\\.jar")) {
      return new LaunchCommand(
          "java -cp",
          List.of(
              java,
              "--enable-native-access=ALL-UNNAMED",
              "-cp",
              classes,
              "orrery.suites.cli.Orrery"));
    }
    Path jar = Path.of(classes).toAbsolutePath().normalize();
    Path launcher = jar.resolveSibling("../../orrery").normalize();
    return jar.endsWith("suites/target/orrery.jar") && Files.isExecutable(launcher)
        ? new LaunchCommand("the launcher", List.of(launcher.toString()))
        : new LaunchCommand("java -jar", List.of(java, "-jar", jar.toString()));
  }

  /** Starts a command that keeps all its files in the scratch folder. */
  OrreryProcess start(BenchmarkFolder scratch, String... arguments) throws IOException {
    Path output = scratch.folder().resolve("output.txt");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(words.stream(), Stream.of(arguments)).toList())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().put("ORRERY_HOME", scratch.folder().toString());
    long started = System.nanoTime();
    return new OrreryProcess(builder.start(), started, output);
  }

  /** What it costs to start and do nothing. */
  OrreryProcess.Cost idle(BenchmarkFolder scratch) throws IOException, InterruptedException {
    try (OrreryProcess child = start(scratch, "--version")) {
      return child.finish();
    }
  }
}
