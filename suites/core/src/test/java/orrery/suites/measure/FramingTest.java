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
    "lcd2041, 'too-many:define-char,9', define-char, 18 bytes",
    "lcd2041, 'too-many:cursor-left,200', cursor-left, 200 bytes",
    "lcd2041, 'too-many:write-customer-data,7', write-customer-data, 23 bytes",
    "lcd2041, 'too-many:read-customer-data,12', read-customer-data, 12 bytes",
    "lcd2041, 'too-few:define-char,8', define-char, 1 byte",
    "lcd4041, 'too-few:set-startup-screen,128', set-startup-screen, 32 bytes",
    "lcd2041, too-many:set-address, set-address, more than 1 byte",
    "lcd2041, 'short-reply:read-customer-data,2', read-customer-data, the reply has 2 bytes of 16",
    "lcd4041, ignored:read-serial-number, read-serial-number, the reply has 0 bytes of 2",
    "vfd2041, 'too-many:define-char,9', define-char, 18 bytes",
    "vfd2041, 'too-many:gpo-on,2', gpo-on, 2 bytes",
    "glk12232, 'too-many:line,40', line, 44 bytes"
  })
  void aCommandFailsItsOwnCaseWithTheTrueCountAndNoOther(
      String model, String fault, String command, String observed) {
    String others = "framing/(clear|scroll-on|large-digit|pixel|read-type|" + command + ")";

    assertThat(Results.onCable(model, "", others, fault).troubles())
        .allMatch(trouble -> trouble.startsWith("framing/" + command + ":"))
        .first()
        .asString()
        .endsWith(": " + observed);
  }

  @Test
  void aLongCommandAmongThoseThatPrepareTheUnitFailsNoOtherCount() {
    Results results =
        Results.onCable("lcd2041", "", "framing/(set-c.*|scroll-off)", "too-many:set-contrast,30");

    assertThat(results.troubles())
        .containsExactly("framing/set-contrast: count the parameters of FE 50: 31 bytes");
  }

  @ParameterizedTest
  @MethodSource("models")
  void aUnitThatTakesEveryPrefixForANewCommandGetsNoFalseCount(Profile profile) {
    assertThat(Results.onCable(profile.id(), "", "framing/.*", "prefix-ends-command").troubles())
        .isNotEmpty()
        .allMatch(trouble -> trouble.endsWith("new command where a parameter is due"));
  }

  @Test
  void aUnitThatIsLongDeafAfterASpeedCommandPasses() {
    assertThat(
            Results.onCable("lcd2041", "times: {baud-recovery: 400ms}", "framing/set-baud.*")
                .ids(Verdict.PASS))
        .hasSize(2);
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
