package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/** {@code orrery read-capture} on a long capture, beside {@code sigrok-cli} on the same file. */
final class CaptureSpeedRow {
  private static final int TARGET_RATIO = 5;
  private static final int TARGET_MB = 300;

  private CaptureSpeedRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    int millions = scratch.size(500, 1);
    String file = scratch.folder().resolve("capture.sr").toString();
    long bytes = SyntheticCapture.write(Path.of(file), millions * 1_000_000L);
    OptionalDouble sigrok = sigrokMs(scratch, file, bytes);
    LaunchCommand starter = LaunchCommand.ofThisCopy();
    Samples ms = new Samples();
    Samples megabytes = new Samples();
    for (int round = 0; round < scratch.size(3, 1); round++) {
      try (OrreryProcess read =
          starter.start(scratch, "read-capture", file, "--scl", "SCL", "--sda", "SDA", "--csv")) {
        OrreryProcess.Cost cost = read.finish();
        requireAll(read, ",write,", bytes);
        ms.add(cost.ms());
        megabytes.add(cost.megabytes());
      }
    }
    double ratio = sigrok.orElse(0) / ms.median();
    return List.of(
        new BenchmarkResult(
            BenchmarkResult.format(
                "A capture of %d million samples (%,d I2C bytes), by %s",
                millions, bytes, starter.name()),
            BenchmarkResult.format(
                "%s and %.0f MB", BenchmarkResult.time(ms.median()), megabytes.most()),
            sigrok.isPresent()
                ? BenchmarkResult.format(
                    "%.1f x as fast as sigrok-cli's %s",
                    ratio, BenchmarkResult.time(sigrok.getAsDouble()))
                : "no sigrok-cli to read the " + millions + " million for comparison",
            TARGET_RATIO + " x and " + TARGET_MB + " MB",
            ratio >= TARGET_RATIO && megabytes.most() <= TARGET_MB));
  }

  /** It is asked for the same events, and no more. */
  private static OptionalDouble sigrokMs(BenchmarkFolder scratch, String file, long bytes)
      throws IOException, InterruptedException {
    String events = "i2c=start:repeat-start:stop:ack:nack:address-write:data-write";
    LaunchCommand sigrok =
        new LaunchCommand("sigrok-cli", List.of("sigrok-cli", "--protocol-decoder-samplenum"));
    OrreryProcess decoder;
    try {
      decoder = sigrok.start(scratch, "-i", file, "-P", "i2c:scl=SCL:sda=SDA", "-A", events);
    } catch (IOException notInstalled) {
      return OptionalDouble.empty();
    }
    try (decoder) {
      double ms = decoder.finish().ms();
      requireAll(decoder, "Data write", bytes);
      return OptionalDouble.of(ms);
    }
  }

  private static void requireAll(OrreryProcess decoder, String mark, long bytes)
      throws IOException {
    long found = decoder.output().lines().filter(line -> line.contains(mark)).count();
    BenchmarkFolder.require(
        found == bytes, "a decoder found " + found + " of " + bytes + " bytes.");
  }
}
