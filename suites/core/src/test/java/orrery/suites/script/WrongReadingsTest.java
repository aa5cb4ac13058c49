package orrery.suites.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;
import orrery.suites.bench.Case;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** A unit gets no reading for what it did not do, and a defect fails the case that is about it. */
class WrongReadingsTest {
  @ParameterizedTest
  @CsvSource({
    "lcd4041, ignored:scroll-on, text/when-the-screen-scrolls",
    "glk12232, ignored:scroll-on, text/when-the-screen-scrolls",
    "lcd2041, ignored:medium-digit, graphics/how-wide-a-medium-digit-is",
    "lcd2041, ignored:large-digit, graphics/where-a-large-digit-leaves-the-cursor",
    "lcd2041, ignored:vertical-bar, graphics/wide-bar-32-high",
    "lcd2041, ignored:horizontal-bar, graphics/what-a-shorter-bar-erases",
    "lcd2041, ignored:define-char, graphics/redefining-a-character-on-the-screen",
    "lcd2041, ignored:clear, text/where-clear-leaves-the-cursor",
    "lcd2041, ignored:set-cursor, text/cursor-left-from-the-start-of-a-row",
    "lcd2041, ignored:backlight-off, settings/a-two-minute-timer",
    "lcd2041, ignored:set-lock, replies/an-unsaved-lock-after-power-off",
    "lcd2041, ignored:write-customer-data, replies/the-setting-lock-and-customer-data",
    "lcd2041, ignored:route-replies, replies/routing-after-power-off",
    "glk12232, ignored:set-metrics, text/metrics-after-power-off",
    "glk12232, ignored:solid-rectangle, graphics/drawing-past-the-edge"
  })
  void whatDidNotHappenFailsAndHasNoReading(String model, String fault, String id) {
    CaseResult result = run(model, fault, id).get(0);
    assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
    assertThat(result.readings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "lcd2041, ignored:backlight-on, settings/a-two-minute-timer",
    "lcd2041, printed-control:0x0D, text/carriage-return",
    "lcd2041, printed-control:0x0A, text/line-feed",
    "lcd2041, printed-control:0x08, text/backspace",
    "vfd2041, ignored:set-brightness, settings/brightness-step-3"
  })
  void whatNoSoundUnitDoesFailsAsNeither(String model, String fault, String id) {
    CaseResult result = run(model, fault, id).get(0);
    assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
    assertThat(result.readings()).extracting(Reading::taken).containsExactly(Reading.NEITHER);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lcd2041 | text-lost-after-define         | graphics/text-goes-on-after-a-definition | 1",
        "vfd2041 | both-cursors-off:block-off     | text/the-two-cursors-are-independent     | 1",
        "lcd4041 | printed-control:0x0C           | text/form-feed                           | 1",
        "lcd2041 | wrong-type                     | replies/module-type                      | 2",
        "lcd2041 | off-by-one:large-digit,column  | graphics/large-digits-at-both-edges      | 5",
        "lcd2041 | off-by-one:medium-digit,column | graphics/a-medium-digit-is-two-rows-high | 5"
      })
  void defectFailsItsOwnCaseAndFewOthers(String model, String fault, String id, int most) {
    assertThat(run(model, fault, ""))
        .filteredOn(result -> result.verdict() == Verdict.FAIL)
        .extracting(CaseResult::id)
        .contains(id)
        .hasSizeLessThanOrEqualTo(most);
  }

  @ParameterizedTest
  @CsvSource({
    "lcd2041, printed-control:0x0C, text/form-feed",
    "lcd2041, ignored:clear, text/clear-empties-the-screen",
    "vfd2041, ignored:clear, text/clear-empties-the-screen",
    "lcd4041, ignored:set-cursor, text/set-cursor-inside"
  })
  void textAloneCanFailACheckOfDots(String model, String fault, String id) {
    Profile profile = Profiles.load(model);
    Rig rig = EmulatedRig.of(profile).faults(List.of(Faults.named(profile, fault))).serial();
    CaseResult result = run(readAsText(rig, profile, row -> row), profile, id).get(0);

    assertThat(result.checks())
        .filteredOn(check -> check.step().matches("expect (blank|lit).*"))
        .first()
        .satisfies(
            check -> {
              assertThat(check.verdict()).isEqualTo(Verdict.FAIL);
              assertThat(check.observed()).startsWith("|");
            });
  }

  @ParameterizedTest
  @MethodSource("orrery.fixtures.model.Profiles#all")
  void textAloneFailsNoSoundUnitEvenIfItShowsBarsAndDigitsAsBlanks(Profile profile) {
    Rig whole = readAsText(EmulatedRig.of(profile).serial(), profile, row -> row);
    Rig ascii =
        readAsText(EmulatedRig.of(profile).serial(), profile, row -> row.replaceAll("[^ -~]", " "));

    assertThat(run(whole, profile, "")).noneMatch(each -> each.verdict() == Verdict.FAIL);
    assertThat(run(ascii, profile, ""))
        .flatExtracting(CaseResult::checks)
        .filteredOn(check -> check.step().matches("(expect|given) (blank|lit|solid|dots).*"))
        .isNotEmpty()
        .extracting(Check::verdict)
        .doesNotContain(Verdict.FAIL, Verdict.PASS);
  }

  @ParameterizedTest
  @CsvSource({
    "large-digit, large-digit",
    "medium-digit, medium-digit",
    "vertical-bar, (wide|narrow|vertical)-bar",
    "horizontal-bar, (horizontal|leftward|shorter)-bar(?!-0-long)|goes-left|both-directions"
  })
  void unitThatDrawsNothingPassesNoCaseOfThatDrawing(String command, String about) {
    Profile lcd = Benches.LCD;
    EmulatedRig unit = EmulatedRig.of(lcd).faults(List.of(Faults.named(lcd, "ignored:" + command)));
    String ids = "graphics/(?!the-shapes|init-).*(" + about + ").*";

    assertThat(run(unit.serial(), lcd, ids))
        .isNotEmpty()
        .filteredOn(each -> each.verdict() == Verdict.PASS)
        .extracting(CaseResult::id)
        .isEmpty();
    assertThat(run(readAsText(unit.serial(), lcd, row -> row), lcd, ids))
        .extracting(CaseResult::verdict)
        .isSubsetOf(Verdict.FAIL, Verdict.UNOBSERVED);
  }

  @Test
  void shortReplySaysHowShort() {
    assertThat(
            run("lcd2041", "short-reply:read-customer-data,2", "replies/opcode-0x35")
                .get(0)
                .checks())
        .extracting(Check::hint)
        .contains("the reply has 2 bytes of 16");
  }

  @Test
  void premiseThatTheRigCannotSeeLeavesTheQuestionUnanswered() {
    String script =
        "case a\nsend read-type\ngiven row 1 \"\"\nquestion q\nreading five\nexpect reply 5\nend";
    CaseResult result =
        Benches.run(
                Benches.cable(EmulatedRig.of(Benches.LCD).serial()),
                Benches.LCD,
                SessionPolicy.standard(),
                script)
            .get(0);
    assertThat(result.verdict()).isEqualTo(Verdict.UNOBSERVED);
    assertThat(result.readings()).isEmpty();
  }

  private static List<CaseResult> run(String model, String fault, String id) {
    Profile profile = Profiles.load(model);
    EmulatedRig unit = EmulatedRig.of(profile).faults(List.of(Faults.named(profile, fault)));
    return run(unit.serial(), profile, id);
  }

  private static List<CaseResult> run(Rig rig, Profile profile, String id) {
    List<Case> cases =
        CaseCatalog.of(profile).stream()
            .filter(each -> Scripts.isScripted(each) && (id.isEmpty() || each.id().matches(id)))
            .toList();
    try (Session session = Session.open(rig, profile, SessionPolicy.standard())) {
      return cases.stream().map(session::run).toList();
    }
  }

  private static Rig readAsText(Rig rig, Profile profile, UnaryOperator<String> written) {
    ScreenSense dots = rig.senses().screen().orElseThrow();
    ScreenSense text =
        expected -> {
          List<String> rows = dots.read(profile.glass()).orElseThrow().rows();
          Screen unknown = Screen.unknown(profile.glass());
          return new ScreenSense.Seen(
              new Screen(unknown.dots(), rows.stream().map(written).toList(), null, null),
              Bytes.EMPTY);
        };
    Senses senses = new Senses(Optional.empty(), Optional.empty(), Optional.of(text));
    return new Rig(rig.wiring(), rig.clock(), rig.link(), senses, rig.controls(), rig.release());
  }
}
