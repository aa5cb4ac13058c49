package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.Case;
import orrery.suites.diagnosis.Diagnosis;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

class BaudTest {
  @ParameterizedTest
  @CsvSource({
    "lcd2041, wrong-speed:0x67, baud/9600, it answers at 19200 baud",
    "lcd2041, wrong-speed:0x53, baud/1200, it answers at 2400 baud",
    "lcd4041, wrong-speed:0x81, baud/2400, it answers at 9600 baud",
    "glk12232, wrong-speed:0x95, baud/57600, it answers at 76800 baud"
  })
  void aWrongCodeFailsItsCaseAndTheRunGoesOn(String model, String fault, String id, String found) {
    EmulatedRig bench = Results.rig(model, "", fault);
    Results results = Results.of(bench.serial(), Profiles.load(model), "baud/\\d+");

    assertThat(results.troubles())
        .anyMatch(trouble -> trouble.startsWith(id) && trouble.endsWith(found));
    assertThat(results.ids(Verdict.PASS)).hasSizeGreaterThanOrEqualTo(2);
    assertThat(results.ids(Verdict.ERROR)).isEmpty();
    assertThat(bench.emulator().baud()).isEqualTo(19200);
  }

  @ParameterizedTest
  @CsvSource({
    "ignored:set-lock, baud/lock",
    "forgetful, baud/power-cycle",
    "too-few:set-baud-divisor, baud/divisor-1639",
    "'off-by-one:set-baud-divisor,low', baud/divisor-12",
    "'swapped:set-baud-divisor,low,high', baud/divisor-2047"
  })
  void aFaultFailsItsCase(String fault, String id) {
    assertThat(Results.onCable("lcd2041", "", id, fault).only().verdict()).isEqualTo(Verdict.FAIL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"as-table", "by-formula"})
  void theLowCodesAreRecordedUnderEitherReading(String reading) {
    Results results =
        Results.onCable(
            "lcd2041", "readings: {speed.low-codes: " + reading + "}", "baud/(12|24)00");

    assertThat(results.ids(Verdict.RECORDED)).hasSize(2);
    assertThat(results.readings()).containsOnly(new Reading("speed.low-codes", reading));
    assertThat(results.all("baud.recovery")).hasSize(2);
  }

  @Test
  void aUnitThatIgnoresSpeedCodesGetsNoFigureAndNoReading() {
    Results results = Results.onCable("lcd2041", "", "baud/(\\d+|bytes-.*)", "ignored:set-baud");

    assertThat(results.cases()).extracting(CaseResult::verdict).containsOnly(Verdict.FAIL);
    assertThat(results.all("baud.recovery")).isEmpty();
    assertThat(results.readings()).allMatch(reading -> reading.taken().equals(Reading.NEITHER));
  }

  @Test
  void aStandInThatHearsEverySpeedPassesNoChangeOfSpeed() {
    Rig unit = Results.rig("lcd2041", "", "ignored:set-baud", "ignored:set-baud-divisor").serial();
    Rig rig = new WatchedPort(unit, any -> true).withoutLineSpeed().rig();
    Results results = Results.of(rig, Profiles.load("lcd2041"), "baud/(?!factory-speed).*");

    assertThat(results.ids(Verdict.FAIL))
        .containsExactlyElementsOf(results.cases().stream().map(CaseResult::id).toList());
    assertThat(results.cases())
        .flatExtracting(CaseResult::checks)
        .noneMatch(check -> check.verdict() == Verdict.RECORDED);
  }

  @Test
  void aStandInThatHearsEverySpeedHasOneObservedCause() {
    Profile lcd = Profiles.load("lcd2041");
    Rig unit = Results.rig("lcd2041", "", "ignored:set-baud", "ignored:set-baud-divisor").serial();
    Rig rig = new WatchedPort(unit, any -> true).withoutLineSpeed().rig();
    SessionPolicy policy = SessionPolicy.standard();
    List<Case> cases = CaseCatalog.of(lcd, List.of("baud"));
    try (Session session = Session.open(rig, lcd, policy)) {
      List<CaseResult> results = cases.stream().map(session::run).toList();

      assertThat(Diagnosis.causes(lcd, session.unit(), policy.seed(), results, cases, any -> true))
          .singleElement()
          .satisfies(
              cause -> {
                assertThat(cause.basis()).isEqualTo(Cause.Basis.OBSERVED);
                assertThat(cause.commands()).containsExactly("set-baud");
                assertThat(cause.summary()).contains("still answers at the old speed");
              });
    }
  }

  @Test
  void aSpeedThatThePortLacksIsSkippedBeforeAnythingIsStored() {
    EmulatedRig bench = Results.rig("glk12232", "");
    Rig rig = new WatchedPort(bench.serial(), baud -> baud != 76800).rig();
    Results results = Results.of(rig, Profiles.load("glk12232"), "baud/76800");

    assertThat(results.only().verdict()).isEqualTo(Verdict.SKIPPED);
    assertThat(results.only().reason()).contains("76800");
    assertThat(bench.emulator().baud()).isEqualTo(19200);
  }

  @Test
  void aUnitThatIsNeverDeafGetsABoundAndKeepsTheBytesBehindTheCommand() {
    String instant = "times: {stored-byte: 0us, baud-recovery: 0us, command: 0us}";
    Results results = Results.onCable("lcd4041", instant, "baud/(9600|bytes-.*)");

    assertThat(results.troubles()).isEmpty();
    assertThat(results.figure("baud.recovery").value()).isNull();
    assertThat(results.figure("baud.recovery").bound().high()).isLessThan(2);
    assertThat(results.cases().get(1).checks())
        .anyMatch(check -> check.observed().contains("kept"));
  }

  @Test
  void aJumperThatDoesNothingFailsBeforeTheUnitIsStranded() {
    EmulatedRig bench = Results.rig("lcd4041", "");
    Rig rig = bench.serial();
    Controls loose =
        new Controls(
            rig.controls().power(),
            Optional.of(in -> {}),
            Optional.empty(),
            Map.of(),
            Optional.empty());
    Rig broken = new Rig(rig.wiring(), rig.clock(), rig.link(), rig.senses(), loose, () -> {});

    assertThat(Results.of(broken, Profiles.load("lcd4041"), "baud/override").troubles())
        .containsExactly("baud/override: start with the jumper in: it answers at 9600 baud");
    assertThat(bench.emulator().baud()).isEqualTo(19200);
  }

  @Test
  void theWholeSuiteWritesLittleMemory() {
    List<Command> stored = new ArrayList<>();
    Consumer<EmulatorEvent> listener =
        event -> {
          if (event instanceof EmulatorEvent.Decoded decoded
              && decoded.token() instanceof Token.Call call
              && call.command().stores() > 0) {
            stored.add(call.command());
          }
        };
    Profile profile = Profiles.load("lcd2041");
    Results.of(
        EmulatedRig.of(Emulator.builder(profile).listener(listener)).serial(), profile, "baud/.*");

    assertThat(stored).hasSizeBetween(2 * profile.speeds().size(), 55);
  }
}
