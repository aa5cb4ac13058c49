package orrery.suites.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** The built-in cases on profiles of other sizes and of sister models. */
class AnySizeTest {
  private static final String TOO_SMALL = "it needs \\d+ (rows|columns), and the unit has \\d+";
  private static final String KEYPAD =
      """
      keys: ABCDEFGHIJKLMNOPQRSTUVWXY
      commands:
        repeat-on: {opcode: 0x7E, takes: [mode 0..1]}
        repeat-off: {opcode: 0x60}
        transmit-keys-on: {opcode: 0x41}
        transmit-keys-off: {opcode: 0x4F}
        clear-keys: {opcode: 0x45}
        poll-keys: {opcode: 0x26, reply: 1}
        set-debounce: {opcode: 0x55, takes: [steps]}
      """;

  @ParameterizedTest
  @CsvSource({
    "lcd2041, 8, 2",
    "lcd2041, 24, 1",
    "lcd2041-legacy, 16, 2",
    "vfd2041, 20, 2",
    "lcd4041, 16, 4",
    "lcd2041, 40, 4"
  })
  void theEmulatorPassesAndOnlyWhatIsTooLargeIsSkipped(String model, int columns, int rows) {
    Profile profile = sized(model, columns, rows);
    List<Case> cases = CaseCatalog.of(profile);
    assertPasses(profile, cases);
    assertThat(unmet(cases)).allMatch(reason -> reason.matches(TOO_SMALL));
    assertThat(unmet(cases)).hasSizeLessThan(rows == 4 ? 1 : rows == 2 ? 20 : 35);
    assertThat(scripted(cases).stream().map(Case::id))
        .containsExactlyElementsOf(
            scripted(CaseCatalog.of(Profiles.load(model))).stream().map(Case::id).toList());
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"lcd2041", "lcd2041-legacy", "vfd2041", "lcd4041"})
  void everySizePasses(String model) {
    for (int columns : new int[] {8, 9, 12, 16, 24, 39}) {
      for (int rows = 1; rows <= 4; rows++) {
        Profile profile = sized(model, columns, rows);
        List<Case> cases = scripted(CaseCatalog.of(profile));
        assertPasses(profile, cases);
        assertThat(unmet(cases)).allMatch(reason -> reason.matches(TOO_SMALL));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"glass: {width: 240, height: 64}", "readings: {font.supplied-width: five}"})
  void anotherGraphicDisplayPassesEveryScript(String change) {
    Profile profile = Profiles.load("glk12232").with(change);
    List<Case> cases = scripted(CaseCatalog.of(profile));
    assertPasses(profile, cases);
    assertThat(unmet(cases)).isEmpty();
  }

  @Test
  void sisterWithSixOutputsAndKeysHasEachTested() {
    Profile sister = Benches.LCD.with("type: 0x09\ngpos: 6\n" + KEYPAD);
    List<Case> cases = CaseCatalog.of(sister);
    assertThat(assertPasses(sister, cases))
        .filteredOn(result -> result.verdict() == Verdict.PASS)
        .extracting(CaseResult::id)
        .contains(
            "settings/gpo-6-switches",
            "settings/start-up-states",
            "keypad/every-key-sends-its-letter",
            "keypad/ten-keys-are-kept-in-order");
    assertThat(unmet(cases)).isEmpty();
  }

  @Test
  void whatTheProfileLacksIsTheReasonForSkipping() {
    Profile bare = Benches.LCD.with("gpos: 0\ntraits: [replies-over-i2c, cursor-wraps]\nkeys: AB");
    List<Case> cases = CaseCatalog.of(bare);
    assertPasses(bare, cases);
    assertThat(unmet(cases))
        .contains(
            "it does not fit the profile: the LCD2041 has no override jumper",
            "it does not fit the profile: \"transmit-keys-off\" is not a command of lcd2041",
            "it needs 1 GPO, and the unit has 0");
  }

  @Test
  void usersOwnScriptIsStillHeldToTheProfile() {
    Profile small = sized("lcd2041", 16, 2);
    assertThatThrownBy(
            () -> Benches.cases(small, "case a\nsend set-cursor 17 1\nexpect row 3 \"\""))
        .hasMessageContainingAll("t.hil:2: The column of set-cursor is 1 to 16", "t.hil:3");
    assertThat(
            Benches.onEmulator(small, "case a\nneeds rows 3\nexpect row 3 \"\"").get(0).verdict())
        .isEqualTo(Verdict.SKIPPED);
  }

  @Test
  void resizedVfdIsStillOne() {
    assertThat(sized("vfd2041", 20, 2).glass().look()).isEqualTo(Glass.Look.FLUORESCENT);
  }

  private static Profile sized(String model, int columns, int rows) {
    return Profiles.load(model)
        .with(String.format(Locale.ROOT, "glass: {columns: %d, rows: %d}", columns, rows));
  }

  private static List<Case> scripted(List<Case> cases) {
    return cases.stream().filter(Scripts::isScripted).toList();
  }

  private static List<String> unmet(List<Case> cases) {
    return scripted(cases).stream()
        .flatMap(each -> each.needs().stream())
        .filter(Need.Unmet.class::isInstance)
        .map(need -> ((Need.Unmet) need).reason())
        .toList();
  }

  private static List<CaseResult> assertPasses(Profile profile, List<Case> cases) {
    try (Session session =
        Session.open(EmulatedRig.of(profile).serial(), profile, SessionPolicy.standard())) {
      List<CaseResult> results = cases.stream().map(session::run).toList();
      assertThat(results)
          .filteredOn(
              result ->
                  result.verdict() == Verdict.FAIL
                      || result.verdict() == Verdict.ERROR
                      || result.readings().stream().anyMatch(r -> r.taken().equals("neither")))
          .extracting(CaseResult::id)
          .as(profile.id() + " " + profile.glass())
          .isEmpty();
      return results;
    }
  }
}
