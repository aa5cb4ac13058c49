package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig.Mode;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Senses;
import orrery.suites.measure.i2c.GapSearch;

class I2cTimingTest {
  private static final Profile LCD2041 = Profiles.load("lcd2041");

  @ParameterizedTest
  @CsvSource({
    "min-byte-gap: 640us, i2c-timing/byte-gap",
    "min-transaction-gap: 390us, i2c-timing/transaction-gap",
    "min-read-gap: 3100us, i2c-timing/read-gap"
  })
  void aUnitJustSlowerThanOneLimitFailsThatCaseAlone(String slower, String id) {
    Results results = Results.onBus("lcd2041", "times: {" + slower + "}", "i2c-timing/.*-gap");

    assertThat(results.ids(Verdict.FAIL)).containsExactly(id);
    assertThat(results.figure(id.replace("i2c-timing/", "i2c.") + "-margin").value()).isNegative();
  }

  @Test
  void aUnitExactlyAtTheLimitsPasses() {
    String exact = "times: {min-byte-gap: 625us, min-transaction-gap: 375us, min-read-gap: 3ms}";

    assertThat(Results.onBus("lcd2041", exact, "i2c-timing/.*-gap").ids(Verdict.PASS)).hasSize(3);
  }

  @Test
  void aManualThatStatesNoGapFailsNoUnit() {
    Results results = Results.onBus("lcd4041", "", "i2c-timing/.*", "slow-i2c");

    assertThat(results.troubles()).isEmpty();
    assertThat(results.figure("i2c.min-byte-gap").value()).isBetween(980.0, 1020.0);
  }

  @Test
  void aUnitThatNeverLosesAByteGetsABound() {
    Results results =
        Results.onBus(
            "lcd2041", "times: {min-byte-gap: 0us}", "i2c-timing/(byte-gap|nak-position)");

    assertThat(results.figure("i2c.min-byte-gap").value()).isNull();
    assertThat(results.figure("i2c.min-byte-gap").bound().high()).isZero();
    assertThat(results.ids(Verdict.UNOBSERVED)).containsExactly("i2c-timing/nak-position");
  }

  @Test
  void aKernelBusSaysThatItCannotPauseInsideATransaction() {
    Results results =
        Results.of(Results.rig("lcd2041", "").i2c(Mode.KERNEL), LCD2041, "i2c-timing/.*");

    assertThat(results.troubles()).isEmpty();
    assertThat(results.ids(Verdict.UNOBSERVED)).containsExactly("i2c-timing/byte-gap");
    assertThat(results.all("i2c.min-byte-gap")).isEmpty();
    assertThat(results.figure("i2c.min-transaction-gap").note())
        .contains("one byte to a transaction");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ack", "ack and gpo", "ack and screen"})
  void lossIsSeenByWhicheverSenseTheRigHas(String seenBy) {
    Rig full = Results.rig("vfd2041", "times: {min-byte-gap: 431us}").i2c(Mode.BIT_BANGED);
    Senses senses =
        new Senses(
            full.senses().gpo().filter(sense -> seenBy.contains("gpo")),
            Optional.empty(),
            full.senses().screen().filter(sense -> seenBy.contains("screen")));
    Rig rig = new Rig(full.wiring(), full.clock(), full.link(), senses, full.controls(), () -> {});
    Measurement gap =
        Results.of(rig, Profiles.load("vfd2041"), "i2c-timing/byte-gap").figure("i2c.min-byte-gap");

    assertThat(gap.note()).contains("seen by: " + seenBy + ".");
    assertThat(gap.value()).isBetween(425.0, 437.0);
  }

  @Test
  void aHostThatCannotKeepTheGapProvesNothing() {
    GapSearch search =
        new GapSearch(
            asked -> new GapSearch.Outcome(asked + 900_000, asked + 900_000, false), 625_000);

    assertThat(search.longestLossy()).isEmpty();
    assertThat(search.shortestSafe()).hasValue(900_000);
  }

  @ParameterizedTest
  @CsvSource({
    "lcd2041, 'traits: [replies-over-i2c, late-nak]', a byte after the one that was lost",
    "lcd4041, 'traits: [stated-buffer]', the byte that was lost"
  })
  void aRefusalOnTheWrongByteFails(String model, String hidden, String observed) {
    assertThat(Results.onBus(model, hidden, "i2c-timing/nak-position").troubles())
        .anyMatch(trouble -> trouble.endsWith(observed));
  }

  @ParameterizedTest
  @CsvSource({
    "ignored:set-address, i2c-timing/address-change",
    "ignored:set-lock, i2c-timing/address-lock",
    "forgetful, i2c-timing/address-power-cycle"
  })
  void aFaultFailsItsCase(String fault, String id) {
    assertThat(Results.onBus("lcd2041", "", id, fault).only().verdict()).isEqualTo(Verdict.FAIL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"zero", "ff"})
  void anEmptyReadIsJudgedOnlyWhereTheManualSpeaks(String reading) {
    String hidden = "readings: {i2c.empty-read: " + reading + "}";

    assertThat(Results.onBus("lcd2041", hidden, "i2c-timing/empty-read").readings())
        .containsExactly(new Reading("i2c.empty-read", reading));
    assertThat(Results.onBus("glk12232", hidden, "i2c-timing/empty-read").only().verdict())
        .isEqualTo(reading.equals("zero") ? Verdict.PASS : Verdict.FAIL);
  }
}
