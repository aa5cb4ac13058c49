package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;
import orrery.rigs.rig.RigFailure;

/** The rows of the speed table, in order. */
public enum Benchmark {
  EXCHANGES(true, ExchangeRow::measure),
  CYCLE(true, CycleTimeRows::measure),
  GAP(false, GapAccuracyRow::measure),
  EMULATOR(false, EmulatorSpeedRow::measure),
  RUN(true, WholeRunRow::measure),
  CABLE(true, CableRunRow::measure),
  LAUNCH(true, FirstByteRow::measure),
  GROWTH(false, RunGrowthRows::measure),
  HISTORY(false, HistoryGrowthRows::measure),
  MEMORY(false, StationMemoryRow::measure),
  CAPTURE(true, CaptureSpeedRow::measure),
  DIAGNOSIS(false, DiagnosisRow::measure),
  CAMERA(true, CameraRow::measure);

  private final boolean needsLinux;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
  private final Method method;

  private interface Method {
    List<BenchmarkResult> measure(BenchmarkFolder scratch) throws IOException, InterruptedException;
  }

  Benchmark(boolean needsLinux, Method method) {
    this.needsLinux = needsLinux;
    this.method = method;
  }

  /** Measures this row, and gives a paragraph for each of its figures. */
  public List<String> measure(boolean quick) throws InterruptedException {
    if (needsLinux && !System.getProperty("os.name", "").equals("Linux")) {
      return List.of("The row \"" + this + "\" needs Linux.");
    }
    try {
      Path folder = Files.createTempDirectory("orrery-benchmark");
      try {
        return method.measure(new BenchmarkFolder(folder, quick)).stream()
            .map(BenchmarkResult::inWords)
            .toList();
      } finally {
        remove(folder);
      }
    } catch (IOException e) {
      throw new RigFailure("The row \"" + this + "\" could not be measured: " + e, e);
    }
  }

  private static void remove(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  @Override
  public String toString() {
    return Spelling.of(this);
  }
}
