package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.FileTrace;
import orrery.rigs.capture.Signals;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.i2c.VirtualKernelBus;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.Analyser.Trace;
import orrery.rigs.rig.Rig;
import orrery.rigs.shim.SlowLines;
import orrery.rigs.shim.VirtualBench;
import orrery.rigs.shim.WiredBench;

/** Gaps behind a driver that hides a delay: the real masters, on virtual time. */
class AnalyserTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final int SAMPLE = 250;

  @TempDir Path folder;

  private VirtualBench bench;

  private Results measure(String times, String id, long least, long most, Analyser analyser) {
    bench = new VirtualBench(Emulator.of(LCD.with("times: {" + times + "}")));
    bench.wired().driver().delay(1000 * least, 1000 * most);
    // Claims on lines are machine-wide, so two test runs must not share a chip.
    int chip = (int) (100_000 + ProcessHandle.current().pid());
    Rig bus =
        id.equals("byte-gap")
            ? I2cRig.bitBanged(
                new SlowLines(bench),
                new GpioPin("gpiochip" + chip, WiredBench.SDA),
                new GpioPin("gpiochip" + chip, WiredBench.SCL),
                Duration.ofMillis(10),
                LCD.address(),
                bench)
            : VirtualKernelBus.open(bench, LCD.address());
    try (Rig rig =
        new Rig(
            bus.wiring(),
            bus.clock(),
            bus.link(),
            bus.senses(),
            bus.controls(),
            Optional.ofNullable(analyser),
            bus.release())) {
      return Results.of(rig, LCD, "i2c-timing/" + id);
    }
  }

  private Trace capture(Runnable steps) {
    Signals lines = Signals.bus();
    bench
        .wired()
        .driver()
        .probe(
            levels -> {
              long sampled = (levels.nanos() / SAMPLE + 1) * SAMPLE;
              lines.set(0, sampled, levels.scl()).set(1, sampled, levels.sda());
            });
    steps.run();
    return trace(lines, "SCL", "SDA");
  }

  private Trace trace(Signals lines, String... channels) {
    try {
      return new FileTrace(lines.vcd(folder.resolve("lines.vcd")), List.of(channels));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "byte-gap, 431, 30, 40",
    "transaction-gap, 301, 30, 30",
    "transaction-gap, 233, 30, 200",
    "read-gap, 1777, 200, 200"
  })
  void findsTheGapOnTheWire(String gap, int truth, int least, int most) {
    holdsTheTruth(gap, truth, least, most);
  }

  @Test
  @Tag("long")
  void findsManyGapsOnTheWire() {
    SplittableRandom random = new SplittableRandom(18);
    for (int i = 0; i < 100; i++) {
      int least = random.nextInt(30, 201);
      int most = random.nextBoolean() ? least : random.nextInt(least, 201);
      String gap = List.of("byte-gap", "transaction-gap", "read-gap").get(i % 3);
      holdsTheTruth(gap, random.nextInt(2 * most + 50, i % 3 == 2 ? 6000 : 1400), least, most);
    }
  }

  private void holdsTheTruth(String gap, int truth, int least, int most) {
    String times = "min-" + gap + ": " + truth + "us";
    String what = times + " behind " + least + " to " + most;
    Results seen = measure(times, gap, least, most, this::capture);
    Measurement found = seen.figure("i2c.min-" + gap);
    assertThat(found.value()).as(what).isCloseTo(truth, within(0.02 * truth));
    assertThat((double) truth).as(what).isBetween(found.interval().low(), found.interval().high());
    assertThat(seen.figure("i2c.host-bias").value())
        .as(what)
        .isBetween(least - 1.0, gap.equals("byte-gap") ? 3.0 * most + 6 : most + 1);

    Measurement blind = measure(times, gap, least, most, null).figure("i2c.min-" + gap);
    assertThat((double) truth).as(what).isBetween(blind.interval().low(), blind.interval().high());
  }

  @ParameterizedTest
  @CsvSource({"390, true, FAIL", "360, true, PASS", "390, false, UNOBSERVED", "200, false, PASS"})
  void passesNoUnitOnTheStrengthOfTheHostsBias(int needs, boolean analysed, Verdict verdict) {
    Results results =
        measure(
            "min-transaction-gap: " + needs + "us",
            "transaction-gap",
            100,
            100,
            analysed ? this::capture : null);

    assertThat(results.only().verdict()).isEqualTo(verdict);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lcd2041", "lcd4041"})
  void timesTheRecoveryFromChangesOfSpeedOnTheWire(String model) {
    String hidden = "times: {baud-recovery: 37ms, stored-byte: 0us, command: 0us}";
    Rig cable = Results.rig(model, hidden).serial();
    WatchedPort port = new WatchedPort(cable, baud -> true);
    Analyser analyser =
        steps -> {
          Signals line = Signals.serial();
          port.watch(
              write ->
                  line.set(1, write.startedAt() + 1000, true).send(0, write.bytes(), write.baud()));
          steps.run();
          port.watch(write -> {});
          return trace(line, "TX");
        };
    Rig rig =
        new Rig(
            cable.wiring(),
            cable.clock(),
            port,
            cable.senses(),
            cable.controls(),
            Optional.of(analyser),
            () -> {});

    Results results = Results.of(rig, Profiles.load(model), "baud/9600");

    assertThat(results.troubles()).isEmpty();
    Measurement recovery = results.figure("baud.recovery");
    assertThat(recovery.note()).contains("on the wire");
    assertThat(37.0).isBetween(recovery.interval().low(), recovery.interval().high());
    assertThat(recovery.value()).isCloseTo(37, within(1.1));
    assertThat(results.figure("baud.host-bias").value()).isCloseTo(0, within(0.01));
  }

  @Test
  void blamesTheRigForCapturesThatMissTrials() {
    Analyser late =
        steps -> {
          steps.run();
          return capture(() -> {});
        };

    CaseResult result = measure("", "transaction-gap", 30, 30, late).only();

    assertThat(result.verdict()).isEqualTo(Verdict.ERROR);
    assertThat(result.reason()).contains("The analyser saw 0 of");
  }
}
