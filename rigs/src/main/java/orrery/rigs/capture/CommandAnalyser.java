package orrery.rigs.capture;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.Quantities;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;

/**
 * An analyser that is worked by a command, such as {@code sigrok-cli --continuous}. The command is
 * started for each capture, and is told to stop by a new line and the end of its input.
 */
public final class CommandAnalyser implements Analyser, AutoCloseable {
  private static final String FILE = "{file}";
  private static final int MOST_QUOTED = 1000;
  // An analyser hands over its samples in blocks, and one that is stopped may drop the last.
  private static final Duration RUN_OUT = Duration.ofMillis(200);

  private final OutsideCommand command;
  private final List<String> channels;
  private final Duration startup;
  private final Clock clock;
  private @Nullable Path folder;

  /**
   * Nothing is started yet.
   *
   * @param command writes the capture to the file that replaces {@code {file}}, or else prints it
   * @param channels SCL and SDA, or the line to the module
   * @param startup how long after its start the command is capturing
   */
  public CommandAnalyser(
      OutsideCommand command, List<String> channels, Duration startup, Clock clock) {
    this.command = command;
    this.channels = channels;
    this.startup = startup;
    this.clock = clock;
  }

  /** The trace can be read until the next capture begins. */
  @Override
  public Trace record(Runnable steps) {
    close();
    try {
      Path scratch = Files.createTempDirectory("orrery-capture");
      folder = scratch;
      Path capture = scratch.resolve("capture.sr");
      Path said = scratch.resolve("said.txt");
      run(start(capture, said), steps, said);
      return new FileTrace(capture, channels);
    } catch (IOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new RigFailure(this + " cannot be run: " + cause.getMessage() + ".", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RigFailure("The run was interrupted.", e);
    }
  }

  private Process start(Path capture, Path said) throws IOException {
    ProcessBuilder builder = command.builder();
    List<String> words = new ArrayList<>(builder.command());
    boolean prints = words.stream().noneMatch(word -> word.contains(FILE));
    words.replaceAll(word -> word.replace(FILE, capture.toString()));
    return builder
        .command(words)
        .redirectError(said.toFile())
        .redirectOutput(
            prints ? ProcessBuilder.Redirect.to(capture.toFile()) : ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private void run(Process process, Runnable steps, Path said)
      throws IOException, InterruptedException {
    try {
      clock.sleep(startup);
      if (!process.isAlive()) {
        throw ended("before anything was sent, with status " + process.exitValue(), said);
      }
      steps.run();
      clock.sleep(RUN_OUT);
      tellToStop(process);
      if (!process.waitFor(command.timeout().toNanos(), TimeUnit.NANOSECONDS)) {
        throw new RigFailure(
            "%s did not end within %s of being told to. It must stop at a new line on its input."
                .formatted(this, Quantities.show(command.timeout())));
      } else if (process.exitValue() != 0) {
        throw ended("with status " + process.exitValue(), said);
      }
    } finally {
      OutsideCommand.kill(process);
    }
  }

  private static void tellToStop(Process process) {
    try (OutputStream input = process.getOutputStream()) {
      input.write('\n');
    } catch (IOException ended) {
      // It captures for a set time, and has ended by itself.
    }
  }

  private RigFailure ended(String how, Path said) throws IOException {
    try (InputStream in = Files.newInputStream(said)) {
      String text = new String(in.readNBytes(MOST_QUOTED), StandardCharsets.UTF_8).strip();
      return new RigFailure(this + " ended " + how + (text.isEmpty() ? "." : ": " + text));
    }
  }

  /** Deletes the latest capture. */
  @Override
  public void close() {
    if (folder != null) {
      File scratch = folder.toFile();
      folder = null;
      Stream.concat(
              Stream.ofNullable(scratch.listFiles()).flatMap(Arrays::stream), Stream.of(scratch))
          .filter(file -> !file.delete())
          .forEach(File::deleteOnExit);
    }
  }

  @Override
  public String toString() {
    return "The analyser's command " + command.words();
  }
}
