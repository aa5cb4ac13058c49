package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Trait;
import orrery.reports.record.Measurement;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;

class MeasurementsTest {
  private static final String ON_CABLE = "(?!i2c-timing).*";

  static List<String> models() {
    return Profiles.ids();
  }

  @ParameterizedTest
  @MethodSource("models")
  void aSoundUnitFailsNothingAndEveryCheckIsObserved(String model) {
    for (Results results :
        List.of(Results.onCable(model, "", ON_CABLE), Results.onBus(model, "", "i2c-timing/.*"))) {
      assertThat(results.troubles()).isEmpty();
      assertThat(results.ids(Verdict.UNOBSERVED)).isEmpty();
      assertThat(results.ids(Verdict.SKIPPED)).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aUnitTooFastToOverrunGetsNoCapacityAndStillHasItsFlowControlChecked(String model) {
    String fast = Results.everythingTakes(Profiles.load(model), "1us");
    Results results = Results.onCable(model, fast, "overrun/.*");

    assertThat(results.troubles()).isEmpty();

    if (Profiles.load(model).commands().has("read-customer-data")) {
      // However fast it is, 16 bytes of reply take longer than the two that ask for them.
      assertThat(results.figure("buffer.capacity").value()).isEqualTo(80);
    } else {
      assertThat(results.all("buffer.capacity")).isEmpty();
      assertThat(results.cases().get(0).checks())
          .anyMatch(check -> check.hint().contains("cannot overrun"));
    }
    assertThat(results.all("buffer.max-rate")).hasSize(2).allMatch(rate -> rate.value() == null);
    if (Profiles.load(model).has(Trait.STATED_BUFFER)) {
      assertThat(results.ids(Verdict.UNOBSERVED))
          .containsExactly("overrun/capacity", "overrun/flow-transfer");
      assertThat(Results.onCable(model, fast, "overrun/flow-marks", "no-almost-empty").troubles())
          .containsExactly("overrun/flow-marks: let it drain: no 0xFF");
      assertThat(Results.onCable(model, fast, "overrun/flow-marks", "no-almost-full").troubles())
          .singleElement()
          .asString()
          .contains("no 0xFE");
      assertThat(Results.onCable(model, fast, "overrun/flow-marks", "small-buffer").troubles())
          .isNotEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void lateRepliesAndALateHostFailNothing(String model) {
    Profile profile = Profiles.load(model);
    Rig late = Results.rig(model, "", "late-reply:40").serial();
    Rig busy = Results.rig(model, "").jitter(7, Duration.ofNanos(400_000)).serial();

    assertThat(Results.of(late, profile, ON_CABLE).troubles()).isEmpty();
    assertThat(Results.of(busy, profile, ON_CABLE).troubles()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("models")
  void checksSayTheSameInEveryRunOfOneUnit(String model) {
    List<List<String>> runs = new ArrayList<>();
    for (int seed = 1; seed <= 2; seed++) {
      Rig rig = Results.rig(model, "").jitter(seed, Duration.ofNanos(50_000)).serial();
      runs.add(
          Results.of(rig, Profiles.load(model), "overrun/.*|replies/.*|baud/9600").cases().stream()
              .flatMap(each -> each.checks().stream())
              .map(check -> check.step() + ": " + check.observed())
              .toList());
    }
    assertThat(runs.get(1)).isNotEmpty().isEqualTo(runs.get(0));
  }

  @ParameterizedTest
  @CsvSource({"lcd2041, 8, 2", "lcd4041, 24, 1", "vfd2041, 40, 4"})
  void aSoundUnitWithOtherGlassAndNoJumpersFailsNothing(String model, int columns, int rows) {
    Profile usual = Profiles.load(model);
    List<String> traits =
        usual.traits().stream().map(Spelling::of).filter(name -> !name.contains("jumper")).toList();
    Profile profile =
        usual.with("glass: {columns: %s, rows: %s}\ntraits: %s".formatted(columns, rows, traits));
    for (Results results :
        List.of(
            Results.of(EmulatedRig.of(profile).serial(), profile, ON_CABLE),
            Results.of(
                EmulatedRig.of(profile).i2c(EmulatedRig.Mode.BIT_BANGED),
                profile,
                "i2c-timing/.*"))) {
      assertThat(results.troubles()).isEmpty();
      assertThat(results.ids(Verdict.UNOBSERVED)).isEmpty();
      assertThat(results.ids(Verdict.PASS)).isNotEmpty();
    }
  }

  @Test
  void aUnitThatCannotReplyIsUnobserved() {
    Profile profile = Profiles.load("vfd2041");
    Rig rig = EmulatedRig.of(Emulator.builder(profile).rs232Levels()).serial().bare();

    assertThat(Results.of(rig, profile, ON_CABLE).cases())
        .isNotEmpty()
        .allMatch(each -> each.verdict() == Verdict.UNOBSERVED && each.measurements().isEmpty());
  }

  @Test
  void latencyIsTheUnitsOwnTimeAndAThirdMoreStandsClearOfTheNoise() {
    List<Measurement> found = new ArrayList<>();
    for (String reply : List.of("2000us", "2600us")) {
      Rig rig =
          Results.rig("lcd2041", "times: {reply: " + reply + "}")
              .jitter(3, Duration.ofNanos(30_000))
              .replyNoise(3, 0.1)
              .serial();
      found.add(
          Results.of(rig, Profiles.load("lcd2041"), "replies/latency").figure("reply.latency"));
    }
    assertThat(found.get(0).value()).isBetween(1.9, 2.2);
    assertThat(found.get(0).interval().high()).isLessThan(found.get(1).interval().low());
  }
}
