package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Orrery in a process of its own, which is ended on closing. */
record OrreryProcess(Process process, long startedNanos, Path outputFile) implements AutoCloseable {
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Its wall time, and its peak resident memory in millions of bytes. */
  record Cost(double ms, double megabytes) {}

  double ageMs() {
    return Samples.msSince(startedNanos);
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(outputFile), StandardCharsets.UTF_8);
  }

  /** Lets a moment pass, while something is awaited of a process that must go on running. */
  void pause() throws IOException, InterruptedException {
    if (hasEndedWithin(2)) {
      BenchmarkFolder.require(false, "orrery ended too early:\n" + output());
    }
  }

  /** Waits for it to succeed. Linux keeps the peak, but only for as long as the process lives. */
  Cost finish() throws IOException, InterruptedException {
    long peak = 0;
    do {
      peak = Math.max(peak, peakBytes());
    } while (!hasEndedWithin(10));
    Cost cost = new Cost(ageMs(), peak / 1e6);
    BenchmarkFolder.require(process.exitValue() == 0, "orrery failed:\n" + output());
    return cost;
  }

  private boolean hasEndedWithin(int ms) throws InterruptedException {
    BenchmarkFolder.require(ageMs() < PATIENCE.toMillis(), "orrery took more than five minutes.");
    return process.waitFor(ms, TimeUnit.MILLISECONDS);
  }

  private long peakBytes() {
    try {
      Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Long.parseLong(peak.group(1)) * 1024 : 0;
    } catch (IOException justEnded) {
      return 0;
    }
  }

  @Override
  public void close() {
    // Gently at first, so that it removes the native libraries that it unpacked.
    process.destroy();
    process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
    process.destroyForcibly().onExit().join();
  }
}
