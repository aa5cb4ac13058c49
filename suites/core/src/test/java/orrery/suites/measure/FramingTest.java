package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Question;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;

class FramingTest {
  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void aByteTooManyOrTooFewIsCaughtByRepliesAndSpellsNoOtherStoredCommand(Profile profile) {
    List<Fault> faults =
        Faults.all(profile).stream().filter(fault -> fault.name().startsWith("too-")).toList();
    int tried = 0;
    for (Fault fault : faults) {
      Command command = fault.command().orElseThrow();
      if (isLeftToOtherCases(profile, fault, command)) {
        continue;
      }
      Set<String> stored = new HashSet<>();
      Emulator.Builder units =
          Emulator.builder(profile)
              .listener(
                  event -> {
                    if (event instanceof EmulatorEvent.Decoded decoded
                        && decoded.token() instanceof Token.Call call
                        && call.command().hazardWith(call.arguments()) == Hazard.PERMANENT) {
                      stored.add(call.command().name());
                    }
                  });
      EmulatedRig bench = EmulatedRig.of(units).faults(List.of(fault));
      Results results = Results.of(bench.serial().bare(), profile, "framing/" + command.name());

      assertThat(results.only().verdict()).as(fault.name()).isEqualTo(Verdict.FAIL);
      assertThat(stored).as(fault.name()).isSubsetOf(command.name());
      assertThat(bench.emulator().baud())
          .as(fault.name())
          .isCloseTo(profile.baud(), withinPercentage(1));
      assertThat(bench.emulator().lock()).as(fault.name()).isZero();
      tried++;
    }
    assertThat(tried).isGreaterThan(25);
  }

  private static boolean isLeftToOtherCases(Profile profile, Fault fault, Command command) {
    boolean byItsEffect =
        fault.name().startsWith("too-few")
            && command
                .changes()
                .filter(Set.of(Setting.SPEED, Setting.LOCK, Setting.REPLY_ROUTE)::contains)
                .isPresent();
    boolean open =
        command.name().startsWith("gpo-") && profile.readings().containsKey(Question.GPO_NUMBER);
    // A unit that waits for a byte after the type query never answers at all.
    return command.name().equals("read-type") || command.upload() || byItsEffect || open;
  }

  @Test
  void aSoundUnitIsLeftAtExactlyItsSpeed() {
    EmulatedRig bench = Results.rig("lcd2041", "");
    Results.of(bench.serial(), Profiles.load("lcd2041"), "framing/set-baud-divisor");

    assertThat(bench.emulator().baud()).isEqualTo(19_200);
  }

  @Test
  void aFailureSaysHowManyBytesTheUnitTook() {
    assertThat(
            Results.onCable("lcd2041", "", "framing/set-cursor", "too-many:set-cursor").troubles())
        .containsExactly("framing/set-cursor: count the parameters of FE 47: 3 bytes");
    assertThat(
            Results.onCable("lcd2041", "", "framing/set-cursor", "too-few:set-cursor").troubles())
        .containsExactly("framing/set-cursor: count the parameters of FE 47: 1 byte");
  }

  @ParameterizedTest
  @CsvSource({
    "gpo.number, none, framing/gpo-on",
    "gpo.number, taken, framing/gpo-on",
    "gpo.number, taken, framing/gpo-off",
    "brightness.opcode-99, unknown, framing/opcode-99",
    "brightness.opcode-99, known, framing/opcode-99"
  })
  void anOpenCountIsRecordedAndFailsNoUnit(String question, String reading, String id) {
    Results results =
        Results.onCable("vfd2041", "readings: {" + question + ": " + reading + "}", "framing/.*");

    assertThat(results.troubles()).isEmpty();
    assertThat(results.ids(Verdict.RECORDED)).contains(id);
    assertThat(results.readings()).contains(new Reading(question, reading));
  }

  @Test
  void onlyCommandsThatStoreForGoodMakePermanentCases() {
    Profile profile = Profiles.load("lcd4041");
    List<CaseResult> cases = Results.onCable("lcd4041", "", ".*").cases();

    assertThat(cases.stream().filter(each -> each.hazard().equals("permanent")).map(CaseResult::id))
        .containsExactly("framing/set-startup-screen", "framing/set-serial-number");
    assertThat(cases).hasSameSizeAs(MeasurementCases.cases(profile));
  }
}
