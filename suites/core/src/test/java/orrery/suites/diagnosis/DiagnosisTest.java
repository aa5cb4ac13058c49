package orrery.suites.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CommonFactors;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.Case;
import orrery.suites.measure.Results;
import orrery.suites.run.CaseCatalog;
import orrery.suites.run.CaseSelection;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

class DiagnosisTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final List<Case> CASES =
      CaseCatalog.of(LCD, List.of("framing", "replies", "text", "graphics", "settings"));
  private static final Fault HALF_HEIGHT =
      new Fault("half-height", "Vertical bars are half as high") {
        @Override
        public Function<Token, List<Token>> tokens() {
          return token ->
              List.of(
                  token instanceof Token.Call call && call.command().name().equals("vertical-bar")
                      ? new Token.Call(
                          call.command(),
                          Bytes.of(call.arguments().get(0), call.arguments().get(1) / 2))
                      : token);
        }
      };

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "swapped:set-cursor,column,row | the unit behaves as if set-cursor took the row before the column",
        "too-many:define-char,9        | define-char takes 18 bytes, not 9",
        "dead-row:10                   | the glass is dead in dot row 10, counted from 0",
        "prefix-ends-command           | 0xFE is taken for a new command where a parameter is due",
        "wrong-type:9                  | read-type answers 09, not 05"
      })
  void oneFaultIsOneCause(String fault, String summary) {
    assertThat(causes(LCD, faults(fault), rig -> rig, CASES))
        .extracting(Cause::summary)
        .containsExactly(summary);
  }

  @Test
  void threeFaultsAreThreeCauses() {
    List<Fault> faults =
        faults("swapped:set-cursor,column,row", "too-many:vertical-bar", "dead-gpo:3");
    assertThat(causes(LCD, faults, rig -> rig, CASES))
        .extracting(Cause::fault)
        .containsExactlyInAnyOrderElementsOf(faults.stream().map(Fault::name).toList());
  }

  @Test
  void bareCableShowsWrongLengths() {
    assertThat(
            causes(LCD, faults("too-many:set-cursor", "too-few:horizontal-bar"), Rig::bare, CASES))
        .extracting(Cause::summary)
        .containsExactlyInAnyOrder(
            "set-cursor takes 3 bytes, not 2", "horizontal-bar takes 3 bytes, not 4");
  }

  @Test
  void unitWithOtherReadingsIsStillReproduced() {
    Profile other =
        LCD.with(
            "version: 0x62\nreadings: {protocol.out-of-range: clamped, text.scroll-moment: at-next-character}");
    assertThat(causes(other, faults("swapped:set-cursor,column,row"), rig -> rig, CASES))
        .extracting(Cause::fault)
        .containsExactly("swapped:set-cursor,column,row");
  }

  @Test
  void defectThatTheEmulatorCannotHaveIsGuessedAndSaysSo() {
    assertThat(causes(LCD, List.of(HALF_HEIGHT), rig -> rig, CASES))
        .singleElement()
        .satisfies(
            cause -> {
              assertThat(cause.basis()).isEqualTo(Cause.Basis.GUESSED);
              assertThat(cause.commands()).contains("vertical-bar");
              assertThat(cause.summary()).contains("a guess");
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void wrongLengthAmongThePreparingCommandsHidesNoOtherDefect(boolean replayed) {
    Fault printsLevel = Faults.named(LCD, "too-few:set-contrast");
    Predicate<Suspect> mayTry = each -> replayed || !each.name().equals(printsLevel.name());

    assertThat(causes(LCD, List.of(printsLevel, HALF_HEIGHT), rig -> rig, CASES, mayTry))
        .satisfiesExactlyInAnyOrder(
            cause -> assertThat(cause.summary()).isEqualTo("set-contrast takes 0 bytes, not 1"),
            cause -> assertThat(cause.commands()).contains("vertical-bar"));
  }

  @ParameterizedTest
  @CsvSource({"set-brightness, 1", "vertical-bar, 2"})
  void commandThatTheUnitLacksKeepsItsMeasuredLength(String name, int length) {
    List<Fault> lacking = faults("ignored:" + name, "too-few:" + name + "," + length);

    assertThat(causes(LCD, lacking, rig -> rig, CASES))
        .singleElement()
        .extracting(Cause::summary)
        .asString()
        .startsWith(name + " takes 0 bytes, not " + length);
  }

  @Test
  void wrongSpeedCodesAreOneObservedCause() {
    Fault slow =
        new Fault("slow-codes", "Two codes give 9600 baud") {
          @Override
          public int speed(int code, int baud) {
            return code == 0x19 || code == 0x10 ? 9600 : baud;
          }
        };
    assertThat(causes(LCD, List.of(slow), Rig::bare, CaseCatalog.of(LCD, List.of("baud"))))
        .singleElement()
        .satisfies(
            cause -> {
              assertThat(cause.basis()).isEqualTo(Cause.Basis.OBSERVED);
              assertThat(cause.summary())
                  .contains("speed code 0x19 gives 9600 baud, not 38400")
                  .contains("speed code 0x10 gives 9600 baud, not 57600");
            });
  }

  @Test
  void unitThatIgnoresEverySpeedCodeIsNotSaidToHaveWrongOnes() {
    assertThat(
            causes(
                LCD, faults("ignored:set-baud"), Rig::bare, CaseCatalog.of(LCD, List.of("baud"))))
        .extracting(Cause::fault)
        .containsExactly("ignored:set-baud");
  }

  @ParameterizedTest
  @CsvSource({"ignored:flow-control-on, no 0xFE", "no-almost-empty, no 0xFF"})
  void missingSignalOfAFastUnitNamesFlowControl(String fault, String words) {
    Profile model = Profiles.load("lcd4041");
    Profile fast = model.with(Results.everythingTakes(model, "1us"));
    List<Case> overrun = CaseCatalog.of(model, List.of("overrun"));

    assertThat(causes(fast, List.of(Faults.named(model, fault)), Rig::bare, overrun))
        .singleElement()
        .satisfies(
            cause -> {
              assertThat(cause.basis()).isEqualTo(Cause.Basis.OBSERVED);
              assertThat(cause.commands()).containsExactly("flow-control-on");
              assertThat(cause.summary()).contains(words);
            });
  }

  @Test
  void faultThatAPassContradictsIsNotNamed(@TempDir Path folder) throws IOException {
    Fault onlyRowTwo =
        new Fault("only-row-two", "set-cursor does nothing for row 2") {
          @Override
          public Function<Token, List<Token>> tokens() {
            return token -> token.toString().equals("set-cursor 1 2") ? List.of() : List.of(token);
          }
        };
    String failing = "case two\nsend set-cursor 1 2\nsend \"A\"\nexpect row 2 \"A\"\n";
    assertThat(causes(LCD, List.of(onlyRowTwo), rig -> rig, script(folder, failing)))
        .extracting(Cause::fault)
        .containsExactly("ignored:set-cursor");
    String passing = "case three\nsend set-cursor 1 3\nsend \"A\"\nexpect row 3 \"A\"\n";
    assertThat(causes(LCD, List.of(onlyRowTwo), rig -> rig, script(folder, failing + passing)))
        .extracting(Cause::basis)
        .containsExactly(Cause.Basis.GUESSED);
  }

  @Test
  void wrongExpectationIsNotBlamedOnTheUnit(@TempDir Path folder) throws IOException {
    assertThat(
            causes(
                LCD,
                List.of(),
                rig -> rig,
                script(folder, "case typo\nsend \"A\"\nexpect row 1 \"B\"\n")))
        .singleElement()
        .satisfies(
            cause ->
                assertThat(cause.summary()).startsWith("an emulator with no fault does the same"));
  }

  @Test
  void lostRepliesAreNotTakenForWrongLengths() {
    assertThat(causes(LCD, faults("lost-reply:37"), Rig::bare, CASES))
        .extracting(Cause::part)
        .containsExactly("replies");
  }

  @Test
  void blankScreenIsOneCauseAndBlamesNoCommand() {
    List<Fault> dark =
        faults("dead-text-row:1", "dead-text-row:2", "dead-text-row:3", "dead-text-row:4");
    assertThat(causes(LCD, dark, rig -> rig, CaseCatalog.of(LCD, List.of("text"))))
        .singleElement()
        .satisfies(
            cause -> assertThat(cause.summary()).startsWith("nothing was ever seen on the screen"));
  }

  @Test
  void wrongMetricsThatOutlastTheirCaseAreOneCause() {
    Profile glk = Profiles.load("glk12232");
    Fault wide = Faults.named(glk, "off-by-one:set-metrics,x-space");
    assertThat(
            causes(glk, List.of(wide), rig -> rig, CaseCatalog.of(glk, List.of("framing", "text"))))
        .extracting(Cause::fault)
        .containsExactly(wide.name());
  }

  @Test
  void bytesThatWaitForTheLineCountWhereTheyWereSent() {
    Profile glk = Profiles.load("glk12232");
    String script =
        "case a\nsend set-font 1\nexpect silence\ncase b\nexpect gpo 1 off\nsend home\nsend pixel 0 0";
    List<CaseResult> results = Benches.onEmulator(glk, script);

    assertThat(CommonFactors.of(results.get(1))).containsExactly("home", "pixel");
  }

  @Test
  void deadKeyIsSeenDirectly() {
    Profile glk = Profiles.load("glk12232");
    List<Case> keypad = CaseCatalog.of(glk, List.of("keypad"));
    assertThat(causes(glk, List.of(Faults.named(glk, "dead-key:S")), rig -> rig, keypad))
        .extracting(Cause::summary)
        .containsExactly("key S never sends its code");
  }

  private static List<Fault> faults(String... names) {
    return Stream.of(names).map(name -> Faults.named(LCD, name)).toList();
  }

  private static List<Case> script(Path folder, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("mine.hil"), text);
    return new CaseSelection(List.of(), List.of(file), List.of())
        .plan(List.of(LCD)).stream().map(CaseSelection.Planned::each).toList();
  }

  private static List<Cause> causes(
      Profile builtTo, List<Fault> faults, UnaryOperator<Rig> fitting, List<Case> cases) {
    return causes(builtTo, faults, fitting, cases, any -> true);
  }

  private static List<Cause> causes(
      Profile builtTo,
      List<Fault> faults,
      UnaryOperator<Rig> fitting,
      List<Case> cases,
      Predicate<Suspect> mayTry) {
    SessionPolicy policy = SessionPolicy.standard();
    Profile named = Profiles.load(builtTo.id());
    try (Session session =
        Session.open(
            fitting.apply(EmulatedRig.of(builtTo).faults(faults).serial()), named, policy)) {
      List<CaseResult> results = cases.stream().map(session::run).toList();
      List<Cause> causes =
          Diagnosis.causes(named, session.unit(), policy.seed(), results, cases, mayTry);
      assertThat(causes.stream().flatMap(cause -> cause.cases().stream()))
          .containsExactlyInAnyOrderElementsOf(
              results.stream()
                  .filter(each -> each.verdict() == Verdict.FAIL)
                  .map(CaseResult::id)
                  .toList());
      return causes;
    }
  }
}
