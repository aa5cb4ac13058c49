package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.OutsidePrograms;

/** What the process as a whole promises: its status when Orrery fails, and its encoding. */
class ProcessTest {
  static Stream<Runnable> crashes() {
    return Stream.of(
        () -> {
          throw new OutOfMemoryError("seeded");
        },
        () -> {
          throw new StackOverflowError("seeded");
        },
        () -> {
          throw new NoClassDefFoundError("seeded");
        },
        () -> {
          throw new IllegalStateException("seeded");
        });
  }

  @ParameterizedTest
  @MethodSource("crashes")
  void crashesGiveNoVerdict(Runnable crash) {
    PrintWriter out =
        new PrintWriter(new StringWriter()) {
          @Override
          public void write(String text, int from, int length) {
            crash.run();
          }
        };
    for (String[] words : new String[][] {{"list", "models"}, {"--version"}}) {
      StringWriter err = new StringWriter();
      assertThat(Orrery.execute(out, new PrintWriter(err), words)).isEqualTo(3);
      assertThat(err.toString()).contains("seeded");
    }
  }

  @Test
  void runningOutOfMemoryGivesNoVerdict(@TempDir Path folder) throws Exception {
    ProcessBuilder command = Cli.process("run", "--out", folder).redirectErrorStream(true);
    command.command().add(1, "-Xmx8m");
    Process process = command.start();
    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("OutOfMemoryError");
    assertThat(process.waitFor()).isEqualTo(3);
  }

  @Test
  void outputThatTheDiskRefusesIsNoSuccess() throws Exception {
    OutsidePrograms.linux();
    Process process = Cli.process("--version").redirectOutput(new File("/dev/full")).start();
    assertThat(new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("could not be written");
    assertThat(process.waitFor()).isEqualTo(3);
  }

  @Test
  void followsTheEncodingOfTheConsole() throws Exception {
    ProcessBuilder command = Cli.process("run", "--help");
    command.command().add(1, "-Dsun.stdout.encoding=IBM437");
    assertThat(new String(command.start().getInputStream().readAllBytes(), "IBM437"))
        .contains("I²C");
  }
}
