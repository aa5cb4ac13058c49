package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.Wiring;

/** Framing on a unit that never replies, with the screen as the only sense. */
class ScreenFramingTest {
  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void aSoundUnitPassesAndHearsNothingButVolatileCommands(Profile profile) {
    Results results = Results.of(mute(EmulatedRig.of(profile).serial()), profile, "framing/.*");

    assertThat(results.troubles()).isEmpty();
    assertThat(results.ids(Verdict.UNOBSERVED)).isEmpty();
    assertThat(results.ids(Verdict.PASS)).hasSizeGreaterThan(20);
    assertThat(results.cases())
        .filteredOn(each -> !each.hazard().equals("volatile"))
        .allMatch(each -> each.verdict() == Verdict.SKIPPED);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aByteTooManyOrTooFewFailsWithTheCountAndSpellsNoStoredCommand(Profile profile) {
    int tried = 0;
    for (Command command : profile.commands().all()) {
      if (command.hazard() != Hazard.VOLATILE || command.name().startsWith("gpo-")) {
        continue;
      }
      for (int more : command.length() > 0 ? List.of(1, -1) : List.of(1)) {
        String fault = (more > 0 ? "too-many:" : "too-few:") + command.name();
        List<Token> stored = new ArrayList<>();
        Emulator.Builder units =
            Emulator.builder(profile)
                .faults(List.of(Faults.named(profile, fault)))
                .listener(
                    event -> {
                      if (event instanceof EmulatorEvent.Decoded decoded
                          && decoded.token() instanceof Token.Call call
                          && call.command().hazardWith(call.arguments()) != Hazard.VOLATILE) {
                        stored.add(call);
                      }
                    });
        Rig rig = mute(EmulatedRig.of(units).serial());

        assertThat(Results.of(rig, profile, "framing/" + command.name()).troubles())
            .as(fault)
            .singleElement()
            .asString()
            .contains(": " + (command.length() + more) + " byte");
        assertThat(stored).as(fault).isEmpty();
        tried++;
      }
    }
    assertThat(tried).isGreaterThan(25);
  }

  @ParameterizedTest
  @CsvSource({
    "20, 4, 'too-many:define-char,9', define-char, 18 bytes",
    "8, 2, 'too-many:define-char,9', define-char, 18 bytes",
    "24, 1, 'too-few:define-char,7', define-char, 2 bytes",
    "40, 4, 'too-many:set-contrast,70', set-contrast, 71 bytes",
    "16, 2, too-many:clear, clear, 1 byte",
    "16, 1, too-many:home, home, 1 byte"
  })
  void onAnyGlassOnlyTheFaultyCommandFails(
      int columns, int rows, String fault, String command, String observed) {
    Profile profile =
        Profiles.load("lcd2041").with("glass: {columns: %s, rows: %s}".formatted(columns, rows));
    Rig rig = EmulatedRig.of(profile).faults(List.of(Faults.named(profile, fault))).serial();
    Results results = Results.of(mute(rig), profile, "framing/.*");

    assertThat(results.ids(Verdict.FAIL)).containsExactly("framing/" + command);
    assertThat(results.troubles()).singleElement().asString().endsWith(": " + observed);
    assertThat(results.ids(Verdict.UNOBSERVED)).isEmpty();
  }

  @Test
  void textThatIsLostIsNotTakenForParameters() {
    Rig rig = Results.rig("lcd2041", "", "text-lost-after-define").serial();
    CaseResult result =
        Results.of(mute(rig), Profiles.load("lcd2041"), "framing/define-char").only();

    assertThat(result.verdict()).isEqualTo(Verdict.UNOBSERVED);
    assertThat(result.checks()).anyMatch(check -> check.hint().contains("once the cursor is set"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "[A-Z]"})
  void lettersThatCannotBeMadeOutGiveNoVerdict(String blurred) {
    Rig rig = Results.rig("lcd2041", "").serial();
    Rig dim = mute(Results.blurring(rig, row -> row.replaceAll(blurred, "" + Screen.UNKNOWN)));

    assertThat(Results.of(dim, Profiles.load("lcd2041"), "framing/set-contrast").only().verdict())
        .isEqualTo(Verdict.UNOBSERVED);
  }

  private static Rig mute(Rig rig) {
    Wiring was = rig.wiring();
    Wiring wiring = was.withUnit(false, was.address(), was.lock(), was.factoryState(), was.flags());
    return new Rig(wiring, rig.clock(), rig.link(), rig.senses(), rig.controls(), rig.release());
  }
}
