package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;
import orrery.rigs.rig.RigFault;

/** The rows of the speed table, in order. */
public enum Benchmark {
  EXCHANGES(true, Exchanges::measure),
  CYCLE(true, Cycles::measure),
  GAP(false, Gap::measure),
  EMULATOR(false, EmulatorPace::measure),
  RUN(true, WholeRun::measure),
  LAUNCH(true, FirstByte::measure),
  GROWTH(false, Growth::measure),
  HISTORY(false, HistoryGrowth::measure),
  MEMORY(false, StationMemory::measure);

  private final boolean needsLinux;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
  private final Method method;

  private interface Method {
    List<Figure> measure(Scratch scratch) throws IOException, InterruptedException;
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
        return method.measure(new Scratch(folder, quick)).stream().map(Figure::inWords).toList();
      } finally {
        remove(folder);
      }
    } catch (IOException e) {
      throw new RigFault("The row \"" + this + "\" could not be measured: " + e, e);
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
