package orrery.rigs.served;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import orrery.rigs.pty.OwnTerminal;

/** Standard input, which may be a terminal, a pipe, closed, or out of reach in the background. */
final class TypedLines {
  private static final long RETRY_NANOS = 500_000_000;

  private TypedLines() {}

  /** Hands over each line until the input ends. */
  static void read(Consumer<String> each) {
    if (wasClosed()) {
      return;
    }
    OwnTerminal.keepRunningInBackground();
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    while (true) {
      try {
        String line = lines.readLine();
        if (line == null) {
          return;
        }
        each.accept(line);
      } catch (IOException inTheBackground) {
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  // If it was closed at the start, its descriptor now belongs to the first file that Java opened.
  private static boolean wasClosed() {
    try {
      Path input = Files.readSymbolicLink(Path.of("/proc/self/fd/0"));
      return input.startsWith(Path.of(System.getProperty("java.home")).toRealPath());
    } catch (IOException e) {
      return Files.isDirectory(Path.of("/proc/self/fd"));
    }
  }
}
