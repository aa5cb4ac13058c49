package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Measurement;
import orrery.rigs.emulated.EmulatedRig;

/** Hides true values in emulators and sees them found from outside. */
class MeasurementAccuracyTest {
  /** How one measurement compares with the truth. */
  private record Miss(String unit, Measurement found, double truth, double allowed) {
    double error() {
      return found.value() == null ? Double.POSITIVE_INFINITY : Math.abs(found.value() - truth);
    }

    boolean isCovered() {
      return found.interval() != null
          && found.interval().low() <= truth
          && truth <= found.interval().high();
    }

    @Override
    public String toString() {
      return "%s %s: %s in %s or %s, truly %s. %s"
          .formatted(
              unit,
              found.variant(),
              found.value(),
              found.interval(),
              found.bound(),
              truth,
              found.note());
    }
  }

  private final Map<String, List<Miss>> misses = new TreeMap<>();

  @Test
  void tenUnits() {
    measure(10);
  }

  @Test
  @Tag("long")
  void fiveHundredUnits() {
    measure(500);
  }

  private void measure(int units) {
    for (int seed = 0; seed < units; seed++) {
      measure(Profiles.all().get(seed % Profiles.all().size()), seed);
    }
    misses.forEach(MeasurementAccuracyTest::print);
    assertThat(misses).hasSize(5);
    misses.forEach(
        (name, all) -> {
          assertThat(all.stream().filter(miss -> miss.error() > miss.allowed())).as(name).isEmpty();
          assertThat(all.stream().filter(miss -> !miss.isCovered()))
              .as(name)
              .hasSizeLessThanOrEqualTo(all.size() / 20);
        });
  }

  private void measure(Profile model, int seed) {
    HiddenUnit hidden = new HiddenUnit(model, seed);
    Profile truth = hidden.truth;
    String unit = model + ", seed " + seed;
    Results cable = Results.of(hidden.bench().serial(), model, "overrun/capacity|baud/\\d+");
    add(new Miss(unit, cable.figure("buffer.capacity"), truth.buffer(), 2));
    Optional<Command> setBaud = truth.commands().named("set-baud");
    assertThat(cable.all("baud.recovery"))
        .as(unit)
        .hasSize(setBaud.isPresent() ? model.speeds().size() : 0);
    for (Measurement recovery : cable.all("baud.recovery")) {
      Duration deaf =
          truth
              .time(new Token.Call(setBaud.orElseThrow(), Bytes.of(0)))
              .plus(truth.time(AssumedTime.BAUD_RECOVERY));
      int baud = Integer.parseInt(recovery.variant().replace(" baud", ""));
      add(new Miss(unit, recovery, deaf.toNanos() / 1e6, Uart.wireNanos(2, baud) / 1e6));
    }
    Results bus =
        Results.of(hidden.bench().i2c(EmulatedRig.Mode.BIT_BANGED), model, "i2c-timing/.*-gap");
    for (AssumedTime gap :
        List.of(
            AssumedTime.MIN_BYTE_GAP, AssumedTime.MIN_TRANSACTION_GAP, AssumedTime.MIN_READ_GAP)) {
      if (gap != AssumedTime.MIN_READ_GAP || model.has(Trait.REPLIES_OVER_I2C)) {
        double micros = truth.time(gap).toNanos() / 1e3;
        add(
            new Miss(
                unit, bus.figure("i2c." + Spelling.of(gap)), micros, Math.max(10, 0.05 * micros)));
      }
    }
  }

  private void add(Miss miss) {
    misses.computeIfAbsent(miss.found().name(), name -> new ArrayList<>()).add(miss);
  }

  private static void print(String name, List<Miss> all) {
    double[] shares =
        all.stream().mapToDouble(miss -> 100 * miss.error() / miss.allowed()).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%-24s %4d figures; error as a share of the allowed: median %3.0f%%, worst %3.0f%%; interval holds the truth: %.1f%%%n",
        name,
        all.size(),
        shares[shares.length / 2],
        shares[shares.length - 1],
        100.0 * all.stream().filter(Miss::isCovered).count() / all.size());
  }
}
