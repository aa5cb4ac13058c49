package orrery.suites.session;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.suites.session.Benches.LCD;
import static orrery.suites.session.Benches.asReal;
import static orrery.suites.session.Benches.cable;
import static orrery.suites.session.Benches.cases;
import static orrery.suites.session.Benches.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.suites.measure.MeasurementCases;

/** Units that come in a state, or with a fault, that the emulator does not have by itself. */
class UnfamiliarUnitTest {
  private static final String LOCK =
      "case %s\nsend set-lock 0x40\nsend set-lock 0\nsend read-type\nexpect reply 5\n";
  private static final Bytes UNLOCK = Bytes.hex("FE CA F5 A0 00");

  @TempDir Path home;

  private SessionPolicy policy() {
    return SessionPolicy.standard().withHome(home);
  }

  @Test
  void unitAtAnotherSpeedIsFoundTestedAndLeftThere() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig rig = cable(bench.serial());
    ((SerialLink) rig.link()).write(Bytes.hex("FE 39 67"));
    rig.clock().sleep(Duration.ofSeconds(1));
    String script =
        "case a\nsend set-baud 0x19\nhost-baud 38400\nwait 100ms\nsend read-type\nexpect reply 5";

    try (Session session = Session.open(rig, LCD, policy())) {
      assertThat(session.run(cases(LCD, script).get(0)).verdict()).isEqualTo(Verdict.PASS);
      assertThat(session.findings()).singleElement().asString().contains("9600 baud, not 19200");
    }
    assertThat(bench.emulator().baud()).isEqualTo(9600);
  }

  @ParameterizedTest
  @ValueSource(ints = {4800, 7200})
  void unitThatLandsOnSpeedOutsideItsTableFailsAndIsBroughtBack(int baud) {
    Profile glk = Profiles.load("glk12232");
    EmulatedRig bench =
        EmulatedRig.of(
            glk.with("speeds: [{code: 0x20, baud: " + baud + "}, {code: 0x0F, baud: 19200}]"));
    String script =
        "case a\nsend set-baud 0x20\nhost-baud 9600\nwait 100ms\nsend read-type\nexpect reply 0x24";

    assertThat(run(cable(bench.serial()), glk, policy(), script).get(0).verdict())
        .isEqualTo(Verdict.FAIL);
    assertThat(bench.emulator().baud()).isEqualTo(19200);
  }

  @Test
  void lockThatNeverLetsGoIsTheUnitsFault() {
    Rig rig =
        through(LCD, bytes -> bytes.equals(UNLOCK) || bytes.size() == 1 ? Bytes.EMPTY : bytes);

    assertThat(run(rig, LCD, policy(), LOCK.formatted("a") + LOCK.formatted("b")))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.FAIL, Verdict.SKIPPED);
  }

  @Test
  void silenceAfterTheLockHasOnceLetGoIsNoVerdict() {
    int[] unlocks = {0};
    Rig rig =
        through(
            LCD,
            bytes -> {
              unlocks[0] += bytes.equals(UNLOCK) ? 1 : 0;
              return unlocks[0] > 1 ? Bytes.EMPTY : bytes;
            });

    assertThat(run(rig, LCD, policy(), LOCK.formatted("a") + LOCK.formatted("b")))
        .extracting(CaseResult::verdict)
        .containsExactly(Verdict.PASS, Verdict.ERROR);
  }

  @Test
  void lateReplyToAnOpenQuestionIsNotTakenForSilence() {
    Rig rig = cable(EmulatedRig.of(LCD).serial());
    Rig late = cable(EmulatedRig.of(LCD.with("times: {reply: 200ms}")).serial());
    String script =
        """
        case a
          clause lock.wrong-key
          send read-type
          question lock.wrong-key
            reading ignored
              expect reply 5
            reading obeyed
              expect silence
          end
        """;

    CaseResult result = run(late, LCD, policy(), script).get(0);
    assertThat(result.verdict()).isEqualTo(Verdict.RECORDED);
    assertThat(result.readings()).isEqualTo(run(rig, LCD, policy(), script).get(0).readings());
  }

  @Test
  void closingQueryThatFindsTheBufferStillFullFailsNoUnit() {
    Profile model = Profiles.load("lcd4041");
    int[] closings = {0};
    Rig rig =
        through(
            model,
            bytes ->
                bytes.equals(Bytes.hex("FF FF FE 36")) && closings[0]++ == 0 ? Bytes.EMPTY : bytes);

    assertThat(measure(rig, model, "overrun/capacity").verdict()).isEqualTo(Verdict.PASS);
    assertThat(closings[0]).isPositive();
  }

  @Test
  void gapsBetweenRepliesAfterSpeedChangeFailNoUnit() {
    Profile halting = LCD.with("commands: {pause: {opcode: 0x70, time: 150ms}}");
    // Only the stream that times the recovery has so many queries in one write.
    Rig rig =
        through(
            halting,
            bytes ->
                bytes.size() >= 8
                        && bytes.stream().allMatch(b -> b == 0xFE || b == 0x36 || b == 0x37)
                    ? bytes.plus(Bytes.hex("FE 70"))
                    : bytes);

    assertThat(measure(rig, LCD, "baud/4800").verdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void slowUnitThatIsOverrunByAnUnobservedCaseDoesNotFail() {
    Rig rig = cable(EmulatedRig.of(LCD.with("buffer: 24\ntimes: {character: 3ms}")).serial());
    String script = "case a\nrepeat 8\nsend \"0123456789\"\nend\nexpect row 1 \"x\"";

    assertThat(run(rig, LCD, policy(), script).get(0).verdict()).isEqualTo(Verdict.UNOBSERVED);
  }

  @Test
  void speedIsPutBackByItsCodeThoughTheFirstWasMissed() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    int[] codes = {0};
    Rig rig =
        through(
            bench,
            bytes -> bytes.equals(Bytes.hex("FE 39 33")) && codes[0]++ == 0 ? Bytes.EMPTY : bytes);

    run(rig, LCD, policy(), "case a\nsend set-baud 0x67\nexpect silence");
    assertThat(bench.emulator().baud()).isEqualTo(19200);
    assertThat(codes[0]).isEqualTo(2);
  }

  private CaseResult measure(Rig rig, Profile model, String id) {
    try (Session session = Session.open(rig, model, policy())) {
      return session.run(
          MeasurementCases.cases(model).stream()
              .filter(each -> each.id().equals(id))
              .findFirst()
              .orElseThrow());
    }
  }

  /** A cable to a sound unit that is given what {@code edit} makes of each write. */
  private static Rig through(Profile model, UnaryOperator<Bytes> edit) {
    return through(EmulatedRig.of(model), edit);
  }

  private static Rig through(EmulatedRig bench, UnaryOperator<Bytes> edit) {
    Rig rig = bench.serial();
    SerialLink link = (SerialLink) rig.link();
    SerialLink edited =
        new SerialLink() {
          @Override
          public void write(Bytes bytes) {
            link.write(edit.apply(bytes));
          }

          @Override
          public long sentAt() {
            return link.sentAt();
          }

          @Override
          public List<Arrival> read(int most, long deadlineNanos) {
            return link.read(most, deadlineNanos);
          }

          @Override
          public int baud() {
            return link.baud();
          }

          @Override
          public boolean setBaud(int baud) {
            return link.setBaud(baud);
          }
        };
    return asReal(rig, edited, true);
  }
}
