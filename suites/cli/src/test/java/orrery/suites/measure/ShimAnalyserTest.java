package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Measurement;
import orrery.reports.store.RunFolder;
import orrery.rigs.shim.ShimBench;
import orrery.suites.cli.Cli;

/** A rig file's analyser and unmodified diozero, on real time behind a hidden driver delay. */
@Tag("long")
class ShimAnalyserTest {
  private static final int SAMPLE = 250;
  private static final String HEADER =
      "$timescale 1 ns $end $var wire 1 c SCL $end $var wire 1 d SDA $end $enddefinitions $end #0 1c 1d\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"30, 30, 520", "200, 200, 700", "30, 200, 610"})
  void findsTheGapWithAnAnalyserAndBracketsItWithout(long least, long most, int truth)
      throws Exception {
    Emulator unit =
        Emulator.of(Profiles.load("lcd2041").with("times: {min-transaction-gap: " + truth + "us}"));
    Files.writeString(folder.resolve("header"), HEADER);
    Path edges = Files.createFile(folder.resolve("edges"));
    try (ShimBench bench = ShimBench.i2c(unit);
        PrintWriter wire =
            new PrintWriter(Files.newBufferedWriter(edges, StandardOpenOption.APPEND))) {
      bench.wired().driver().delay(1000 * least, 1000 * most);
      Measurement blind = measure(bench, "");
      boolean[] clockWasHigh = {true};
      bench
          .wired()
          .driver()
          .probe(
              levels -> {
                wire.print(
                    "#"
                        + (levels.nanos() / SAMPLE + 1) * SAMPLE
                        + (levels.scl() ? " 1c" : " 0c")
                        + (levels.sda() ? " 1d\n" : " 0d\n"));
                if (clockWasHigh[0] && levels.scl() && levels.sda()) {
                  wire.flush();
                }
                clockWasHigh[0] = levels.scl();
              });
      String command = "[sh, -c, 'cd " + folder + "; : > edges; read stop; cat header edges']";
      Measurement seen =
          measure(bench, "analyser: {command: " + command + ", scl: SCL, sda: SDA, startup: 1s}");

      System.out.printf(
          "%s us: %s %s with an analyser, %s %s without%n",
          truth, seen.value(), seen.interval(), blind.value(), range(blind));
      assertThat(seen.value()).isCloseTo(truth, within(0.02 * truth));
      assertThat((double) truth).isBetween(range(seen).low(), range(seen).high());
      assertThat((double) truth).isBetween(range(blind).low(), range(blind).high());
    }
  }

  private static Measurement.Range range(Measurement found) {
    return Objects.requireNonNullElse(found.interval(), found.bound());
  }

  private Measurement measure(ShimBench bench, String more) throws Exception {
    Path out = Files.createTempDirectory(folder, "run");
    Path rig = bench.rigFile(ShimBench.Via.KERNEL, more);
    ShimBench.Ended run =
        bench.run(
            Cli.process("run", "--rig", rig, "--case", "i2c-timing/transaction-gap", "--out", out));
    return RunFolder.read(out).cases().get(0).measurements().stream()
        .findFirst()
        .orElseThrow(() -> new AssertionError(run.toString()));
  }
}
