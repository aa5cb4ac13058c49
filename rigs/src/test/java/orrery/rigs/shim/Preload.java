package orrery.rigs.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import orrery.fixtures.OutsidePrograms;

/** Child processes in which a library of this package's C sources stands in for drivers. */
final class Preload {
  private static final Map<String, Path> BUILT = new HashMap<>();

  /** Compiles a source, the first time that it is asked for. */
  static synchronized Path library(String source) throws IOException {
    OutsidePrograms.linux();
    String gcc = OutsidePrograms.program("gcc").toString();
    if (!BUILT.containsKey(source)) {
      Path built = Files.createTempFile("orrery-shim", ".so");
      built.toFile().deleteOnExit();
      List<String> command = new ArrayList<>(List.of(gcc, "-o", built.toString()));
      command.addAll(
          List.of("-Wall -U_FORTIFY_SOURCE -shared -fPIC -pthread -xc - -ldl".split(" ")));
      Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
      try (InputStream text = Preload.class.getResourceAsStream(source);
          OutputStream in = compiler.getOutputStream()) {
        text.transferTo(in);
      }
      String said = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(compiler.onExit().join().exitValue()).as(said).isZero();
      BUILT.put(source, built);
    }
    return BUILT.get(source);
  }

  static void add(ProcessBuilder builder, Path library) {
    builder
        .environment()
        .merge(
            "LD_PRELOAD",
            library.toString(),
            (had, one) -> had.contains(one) ? had : had + ":" + one);
  }

  /** A JVM, not yet started, that runs a class of the tests. */
  static ProcessBuilder java(Class<?> main, List<?> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"));
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    arguments.forEach(each -> command.add(each.toString()));
    return new ProcessBuilder(command);
  }
}
