package orrery.suites.line.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.suites.line.history.Outcome.ACCEPT;
import static orrery.suites.line.history.Outcome.REJECT;
import static orrery.suites.line.history.Outcome.RETEST;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.html.RunPage;
import orrery.reports.record.Measurement;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.MeasuredValue;
import orrery.suites.line.history.Outcome;

class PlanTest {
  private static final Profile LCD2041 = Profiles.load("lcd2041");
  private static final Profile LCD4041 = Profiles.load("lcd4041");
  private static final String TYPE = "scripts: cable.hil\nsteps:\n  - cases: cable/type\n";

  @TempDir Path folder;

  private Plan plan(Profile profile, String text) throws IOException {
    Files.writeString(folder.resolve("mine.yaml"), text);
    return Plan.load("mine.yaml", folder, profile);
  }

  private Attempt onCable(String text) throws IOException {
    return Trials.attempt(plan(LCD2041, text), Trials.unit(LCD2041).serial().bare());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max: 50 ms, marginal-above: 40ms | ACCEPT | false",
        "max: 50 ms, marginal-above: 20000 µs | ACCEPT | true",
        "min: 1 ms, marginal-below: 0.04 s | ACCEPT | true",
        "max: 20 ms, marginal-above: 10 ms | REJECT | false",
        "min: 40 ms | REJECT | false"
      })
  void aUnitThatAnswersIn30MsIsHeldToItsLimit(String limit, Outcome verdict, boolean marginal)
      throws IOException {
    Plan plan = plan(LCD2041, TYPE + "    limits: {reply.time: {" + limit + "}}");

    Attempt attempt =
        Trials.attempt(plan, Trials.unit(LCD2041.with("times: {reply: 30ms}")).serial());

    assertThat(attempt.verdict()).isEqualTo(verdict);
    assertThat(attempt.marginal()).isEqualTo(marginal);
    assertThat(attempt.figures().get(0).value()).isBetween(30.0, 33.0);
  }

  @ParameterizedTest
  @CsvSource({"90,,PASS", ",70,FAIL", "70,,UNOBSERVED", ",,UNOBSERVED"})
  void aBoundIsJudgedOnlyIfAllOfItIsOnOneSide(Double low, Double high, Verdict verdict) {
    Limit limit = Limit.read("b", YamlField.parse(new UserText("plan", "min: 80 bytes")));
    Measurement.Range bound = new Measurement.Range(low, high);
    Measurement found =
        new Measurement("b", "", null, "bytes", bound, null, null, "", 1, "", List.of(), null);

    assertThat(limit.judge(found).verdict()).isEqualTo(verdict);
  }

  @Test
  void onlyTheNamedFirmwareIsAccepted() throws IOException {
    assertThat(onCable("firmware: [1.9, 5.7]\n" + TYPE).verdict()).isEqualTo(ACCEPT);
    Attempt other = onCable("firmware: 0x58\n" + TYPE);
    assertThat(other.line()).startsWith("REJECT").endsWith("Its firmware, 0x57, is not allowed.");
    assertThat(other.failures()).containsExactly("plan/firmware");
  }

  @Test
  void aRequiredCheckThatWasNotObservedOrWasSkippedNeverAccepts() throws IOException {
    Files.writeString(
        folder.resolve("own.hil"),
        """
        case text
          send "A"
          expect row 1 "A"
        case restart
          power-cycle
          send read-type
          expect reply 5
        """);
    String scripts = "scripts: [cable.hil, own.hil]\n";

    assertThat(onCable(scripts + "steps: {cases: [cable/type, own/text]}").verdict())
        .isEqualTo(RETEST);
    assertThat(
            onCable(scripts + "requires: reply\nsteps: {cases: [cable/type, own/restart]}").line())
        .startsWith("RETEST")
        .contains("no power control");
    assertThat(onCable(scripts + "requires: reply\nsteps: {cases: own/text}").verdict())
        .isEqualTo(RETEST);
    assertThat(
            onCable(scripts + "requires: reply\nsteps: {cases: [cable/type, own/text]}").verdict())
        .isEqualTo(ACCEPT);
  }

  @Test
  void customerDataAndTheStartUpScreenGoOnlyIntoAUnitThatPassed() throws IOException {
    String provision =
        "provision: {customer-data: '{lot}/{unit}', startup-screen: [Acme, '{unit}']}";
    EmulatedRig good = Trials.unit(LCD2041);
    EmulatedRig bad = Trials.unit(LCD2041, "corrupt-reply:6");
    Plan plan = plan(LCD2041, TYPE + provision);

    Acceptance.Result result = Trials.run(plan, "SN-0258", good.serial());

    assertThat(result.attempt().verdict()).as(result.attempt().line()).isEqualTo(ACCEPT);
    assertThat(good.emulator().memory().cells())
        .containsValues(
            Bytes.text("L7/SN-0258      "), Bytes.text("%-20s%-60s".formatted("Acme", "SN-0258")));
    assertThat(Trials.attempt(plan, bad.serial()).verdict()).isEqualTo(REJECT);
    assertThat(bad.emulator().memory().writes()).isZero();
    assertThat(Trials.attempt(plan, Trials.unit(LCD2041, "forgetful").serial()).failures())
        .containsExactly("provision/startup-screen");
    assertThat(
            Trials.attempt(plan, Trials.unit(LCD2041, "ignored:write-customer-data").serial())
                .failures())
        .containsExactly("provision/customer-data");
  }

  @Test
  void anIdThatGivesNoSerialNumberIsRefused() throws IOException {
    Plan plan = plan(LCD4041, TYPE + "provision: {serial-number: '{number}'}");
    Rig rig = Trials.unit(LCD4041).serial();

    assertThatThrownBy(() -> Trials.run(plan, "SN-70000", rig)).hasMessageContaining("1 to 65534");
    assertThatThrownBy(() -> Trials.run(plan, "SN-X", rig))
        .hasMessageContaining("ends in a number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name: strict | REJECT | is not the slot's speed",
        "arrival-speeds: [4800] | REJECT | is not the slot's speed",
        "arrival-speeds: [4800, 9.6k] | ACCEPT | the plan allows",
        "arrival-speeds: Any | ACCEPT | the plan allows"
      })
  void aUnitAtAnotherSpeedIsRejectedUnlessThePlanAllowsIt(String key, Outcome verdict, String why)
      throws IOException {
    Rig rig = Trials.unit(LCD2041.with("baud: 9600")).serial().bare();
    Plan plan = plan(LCD2041, TYPE + key);
    assertThat(Trials.attempt(plan, rig).reason()).isEmpty();
    ((SerialLink) rig.link()).setBaud(19_200);

    Attempt attempt = Trials.attempt(plan, rig);

    assertThat(attempt.verdict()).isEqualTo(verdict);
    assertThat(attempt.reason()).isEqualTo("It arrived at 9600 baud, which " + why + ".");
    assertThat(attempt.marginal()).isFalse();
  }

  @Test
  void aUnitThatRestoringHadToWorkRoundIsRejectedAndNotProvisioned() throws IOException {
    Plan plan =
        plan(
            LCD2041,
            "scripts: cable.hil\nsteps: {cases: cable/speed*}\nprovision: {customer-data: x}");

    Attempt attempt = Trials.attempt(plan, Trials.unit(LCD2041, "wrong-speed:51").serial().bare());

    assertThat(attempt.verdict()).as(attempt.line()).isEqualTo(REJECT);
    assertThat(attempt.details().provisioned()).isEmpty();
  }

  @Test
  void anAcceptSaysWhatItDidNotTest() {
    Rig blind = Trials.unit(LCD2041, "dead-backlight", "dead-row:10", "dead-gpo:1").serial().bare();
    Profile glk = Profiles.load("glk12232");

    Acceptance.Result result = Trials.run(Trials.builtIn("cable", LCD2041), "U1", blind);

    assertThat(List.of(result.attempt().line(), RunPage.render(result.record())))
        .allMatch(text -> text.contains("not tested: screen, backlight, outputs"));
    assertThat(Stream.of("cable", "full").map(name -> Trials.builtIn(name, glk)))
        .extracting(plan -> Trials.attempt(plan, Trials.unit(glk).serial()).details().notTested())
        .containsExactly("screen, backlight, outputs, keys", "");
  }

  @Test
  void aUnitDeclaredMuteIsAcceptedOnlyForWhatAnotherSenseSaw() throws IOException {
    Plan text = plan(LCD2041, "scripts: full.hil\nsteps: {cases: full/text}");
    Rig rig = Trials.unit(LCD2041, "mute").serial();
    Rig mute =
        new Rig(
            rig.wiring().withoutReplies(),
            rig.clock(),
            rig.link(),
            rig.senses(),
            rig.controls(),
            rig.analyser(),
            rig.release());

    assertThat(Trials.attempt(Trials.builtIn("cable", LCD2041), mute).verdict()).isEqualTo(RETEST);
    assertThat(Trials.attempt(text, mute.bare()).verdict()).isEqualTo(RETEST);
    assertThat(Trials.attempt(text, mute).line())
        .startsWith("ACCEPT")
        .endsWith("not tested: backlight, outputs, replies");
  }

  @Test
  void framingRunsFirstAndItsCauseLeadsTheVerdict() throws IOException {
    Plan plan = plan(LCD2041, "steps: [{cases: text/*}, {cases: framing/set-cursor}]");

    Acceptance acceptance = Trials.acceptance(plan, "U1");
    Acceptance.Result result =
        acceptance.diagnosed(
            Trials.run(acceptance, Trials.unit(LCD2041, "too-many:set-cursor").serial()));

    assertThat(result.attempt().failures()).containsExactly("framing/set-cursor");
    assertThat(result.attempt().explanation())
        .startsWith("Cause: " + result.record().causes().get(0).summary());
  }

  @Test
  void aFailureOfOrrerysOwnIsNoVerdictEvenAfterAFailedCase() {
    Rig rig = Trials.unit(LCD2041, "stuck-bit").serial();
    Runnable crash =
        () -> {
          throw new OutOfMemoryError();
        };

    Attempt attempt =
        Trials.attempt(
            Trials.builtIn("cable", LCD2041),
            new Rig(
                rig.wiring(),
                rig.clock(),
                rig.link(),
                rig.senses(),
                rig.controls(),
                rig.analyser(),
                crash));

    assertThat(attempt.line()).startsWith("RETEST").contains("Orrery itself failed");
    assertThat(attempt.failed()).isFalse();
  }

  @Test
  void everyProblemIsReportedTogetherWithItsLine() {
    String text =
        """
        scripts: cable.hil
        requires: [reply, screne]
        firmware: 57
        steps:
          - cases: cable/tipe
            limits: {reply.time: {max: 20}}
          - cases: settings/*
            rejekt: No.
          - cases: cable/version
            limits: {buffer.capacity: {min: 9 bytes, max: 8 bytes}}
        provision:
          serial-number: "{number}"
          customer-data: "{unti}"
        """;
    assertThatThrownBy(() -> plan(LCD2041, text))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "Did you mean \"screen\"",
            "mine.yaml:3: Firmware 57 is ambiguous",
            "Did you mean \"cable/type\"",
            "mine.yaml:6: \"20\" is not a limit",
            "changes a unit for good",
            "Did you mean \"reject\"",
            "mine.yaml:10: These must rise",
            "is not measured by this step",
            "mine.yaml:12: The LCD2041 has no serial-number",
            "Did you mean \"unit\"");
    assertThatThrownBy(() -> plan(LCD2041, "format: 2")).hasMessageContaining("later release");
    assertThatThrownBy(() -> plan(LCD2041, "")).hasMessageContaining("\"steps\" is missing");
  }

  @Test
  void theCommittedSampleOfFormatOneRunsBuiltInCasesAndAMeasurement() throws IOException {
    try (InputStream in = PlanTest.class.getResourceAsStream("format-1.yaml")) {
      Plan plan = plan(LCD2041, new String(in.readAllBytes(), StandardCharsets.UTF_8));

      Attempt sound = Trials.attempt(plan, Trials.unit(LCD2041).serial());
      Attempt small = Trials.attempt(plan, Trials.unit(LCD2041, "small-buffer:40").serial());

      assertThat(sound.line()).startsWith("ACCEPT").contains("plan door-panel");
      assertThat(sound.figures())
          .contains(new MeasuredValue("buffer.capacity", 80, "bytes", 64.0, null));
      assertThat(small.line()).startsWith("REJECT").contains("is 40 bytes; allowed: at least 64");
    }
  }

  @Test
  void aTabAmongBlanksIndentsAsItLooked() throws IOException {
    Plan plan = plan(LCD2041, TYPE + "\treject: It is mute.\n    link: serial\n");

    assertThat(plan.steps().get(0).reject()).isEqualTo("It is mute.");
  }

  @Test
  void aUnitThatTakes300MsToAnswerIsStillPutBackAndAccepted() throws IOException {
    Plan plan = plan(LCD2041, "scripts: cable.hil\nsteps: {cases: [cable/cus*, cable/speed*]}");
    EmulatedRig slow = Trials.unit(LCD2041.with("times: {reply: 300ms}"));

    assertThat(Trials.attempt(plan, slow.serial().bare()).line()).startsWith("ACCEPT");
    assertThat(slow.emulator().baud()).isEqualTo(19_200);
  }

  @Test
  void theHashFollowsThePlansScriptsAndNotItsLineEnds() throws IOException {
    String hash = plan(LCD2041, TYPE).hash();
    assertThat(plan(LCD2041, TYPE.replace("\n", "\r\n")).hash()).isEqualTo(hash);

    Files.writeString(folder.resolve("cable.hil"), "case type\nsend read-type\nexpect reply 5");
    assertThat(plan(LCD2041, TYPE).hash()).isNotEqualTo(hash);
  }
}
