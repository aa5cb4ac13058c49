package orrery.rigs.host;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import orrery.fixtures.input.Quantities;
import orrery.rigs.rig.RigFailure;

/**
 * An outside command: a program and its arguments, run with no shell.
 *
 * @param folder where it runs, and where a program named by a relative path is found
 */
public record OutsideCommand(List<String> words, Path folder, Duration timeout) {
  private static final int MOST_KEPT = 4096;

  public OutsideCommand {
    words = List.copyOf(words);
  }

  /** Runs it and gives the start of what it printed. A failure or a time-out is a RigFailure. */
  public String run() {
    return new String(output(MOST_KEPT), StandardCharsets.UTF_8).strip();
  }

  /** As {@link #run}, giving the first so many bytes of its output as they are. */
  public byte[] output(int most) {
    // Files, unlike pipes, can neither fill up nor be held open by a child that is left behind.
    try (Scratch out = new Scratch();
        Scratch err = new Scratch()) {
      Process process = start(out.file, err.file);
      int status = await(process);
      if (status != 0) {
        String said = err.text().isEmpty() ? out.text() : err.text();
        throw new RigFailure(
            "%s ended with status %s%s"
                .formatted(this, status, said.isEmpty() ? "." : ": " + said));
      }
      return out.start(most);
    } catch (IOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new RigFailure(this + " cannot be run: " + cause.getMessage() + ".", e);
    }
  }

  /** The program, ready to be started in its folder, for a caller that keeps it running. */
  public ProcessBuilder builder() {
    List<String> command = new ArrayList<>(words);
    if (words.get(0).contains("/") || words.get(0).contains("\\")) {
      command.set(0, folder.toAbsolutePath().resolve(words.get(0)).toString());
    }
    return new ProcessBuilder(command).directory(folder.toAbsolutePath().toFile());
  }

  /** Ends a process, if it still runs, and all that it started. */
  public static void kill(Process process) {
    if (process.isAlive()) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private Process start(Path out, Path err) throws IOException {
    Process process = builder().redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
    return process;
  }

  private int await(Process process) {
    try {
      if (process.waitFor(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        return process.exitValue();
      }
      throw new RigFailure(this + " did not end within " + Quantities.show(timeout) + ".");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RigFailure("The run was interrupted.", e);
    } finally {
      kill(process);
    }
  }

  @Override
  public String toString() {
    return "The command " + words;
  }

  private static final class Scratch implements AutoCloseable {
    private final Path file;

    Scratch() throws IOException {
      file = Files.createTempFile("orrery-", ".txt");
    }

    byte[] start(int most) throws IOException {
      try (InputStream in = Files.newInputStream(file)) {
        return in.readNBytes(most);
      }
    }

    String text() throws IOException {
      return new String(start(MOST_KEPT), StandardCharsets.UTF_8).strip();
    }

    @Override
    public void close() {
      // Windows keeps a file that a child left behind still has open.
      if (!file.toFile().delete()) {
        file.toFile().deleteOnExit();
      }
    }
  }
}
