package orrery.suites.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.Signals;

class CaptureRunTest extends DrawnCaptures {
  @ParameterizedTest
  @CsvSource({"5000, 01, PASS", "0, 08, PASS", "0, 09, FAIL", "62000, 01, FAIL"})
  void letsTheModuleTakeItsTimeOverAnUploadOrDeclineIt(long millis, String word, Verdict verdict)
      throws IOException {
    Signals line = sent("FE 5E 02", BAUD).send(1, Bytes.of(2), BAUD);
    line.send(0, Bytes.hex("01 01"), BAUD).send(1, Bytes.of(1), BAUD);
    line.send(0, Bytes.hex("01 00"), BAUD).send(1, Bytes.of(0), BAUD);
    line.pause(1000 * millis).send(1, Bytes.hex(word), BAUD);
    if (word.equals("01")) {
      line.send(0, Bytes.of(0x41), BAUD).send(1, Bytes.of(0x41), BAUD).send(0, Bytes.of(1), BAUD);
    }
    line.send(0, Bytes.hex("FE 37"), BAUD).send(1, Bytes.of(0x24), BAUD);

    CaptureRun run = serial(line.pause(500_000), GLK);

    assertThat(result(run, "replies").verdict()).isEqualTo(verdict);
    assertThat(result(run, "host-mistakes").verdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void timesRepliesAndFindsTheModulesTrueSpeed() throws IOException {
    Signals line =
        sent("FE 37", BAUD)
            .pause(700)
            .send(1, Bytes.of(0x05), 19_500)
            .send(0, Bytes.hex("FE 36"), BAUD);

    CaptureRun run = serial(line.pause(700).send(1, Bytes.of(0x21), 19_500), LCD);

    assertThat(failed(run)).isEmpty();
    assertThat(result(run, "replies").checks())
        .map(Check::verdict)
        .containsExactly(Verdict.PASS, Verdict.RECORDED);
    assertThat(figure(run, "reply-latency")).isCloseTo(0.7, within(0.002));
    assertThat(figure(run, "module-baud")).isCloseTo(19_500, within(2.0));
  }

  @Test
  void failsWrongMissingAndUnaskedRepliesAndSpeedsOutOfTolerance() throws IOException {
    assertThat(failed(serial(sent("FE 37", BAUD).pause(500).send(1, Bytes.of(9), BAUD), LCD)))
        .containsExactly("replies");
    assertThat(failed(serial(sent("FE 37", BAUD).pause(500_000), LCD))).containsExactly("replies");
    assertThat(failed(serial(sent("FE 58", BAUD).pause(500).send(1, Bytes.of(9), BAUD), LCD)))
        .containsExactly("replies");
    assertThat(failed(serial(sent("FE 37", BAUD).pause(500).send(1, Bytes.of(5), 19_900), LCD)))
        .contains("baud");
    assertThat(result(serial(sent("FE 37", BAUD), LCD), "replies").verdict())
        .isEqualTo(Verdict.UNOBSERVED);
  }

  @Test
  void takesKeyCodesForWhatTheyAre() throws IOException {
    Signals line =
        sent("FE 37", BAUD).send(1, Bytes.of('P', Profiles.load("glk12232").type()), BAUD);

    assertThat(result(serial(line, Profiles.load("glk12232")), "replies").checks())
        .map(Check::verdict)
        .containsExactly(Verdict.RECORDED, Verdict.PASS);
  }

  @ParameterizedTest
  @CsvSource({
    "FE 36, 57, 57, ''",
    "FE 36, 50 21, 21, ''",
    "FE 36, 57 50, 57, ''",
    "FE 35, FE 12, '', FE 12",
    "FE 35, 41 42, '', 41 42",
    "FE 35, 50 41 12, '', 41 12",
    "FE 35 FE 36 FE 37, 41 42 57 24, 57, 41 42",
    "FE 35 FE 36 FE 37, 50 01 02 21 24, 21, 01 02",
    "FE 4F FE 26 FE 58, 41, '', ''",
    "FE 26, 00 41, '', ''"
  })
  void takesRepliesThatLookLikeKeyCodes(
      String asked, String answered, String version, String serial) throws IOException {
    Signals line = sent(asked, BAUD).pause(500).send(1, Bytes.hex(answered), BAUD);

    CaptureRun run = serial(line.pause(500_000), GLK);

    assertThat(failed(run)).isEmpty();
    assertThat(run.record().units().get(0).version()).isEqualTo(version);
    assertThat(run.record().units().get(0).serialNumber()).isEqualTo(serial);
  }

  @Test
  void excusesNoMoreBytesThanCouldBeKeyCodes() throws IOException {
    Signals extra = sent("FE 36", BAUD).send(1, Bytes.hex("57 21 22"), BAUD);
    Signals wrongType = sent("FE 36", BAUD).send(1, Bytes.of(0x57), BAUD);
    wrongType.send(0, Bytes.hex("FE 37"), BAUD).send(1, Bytes.of(9), BAUD);

    assertThat(failed(serial(extra, GLK))).containsExactly("replies");
    assertThat(failed(serial(wrongType, GLK))).containsExactly("replies");
  }

  @ParameterizedTest
  @CsvSource({"'Load 0.42, up 7 days', 0", "temperature, 0", "CPU 12% MEM 80%, 0", "12:30 on, 700"})
  void leavesOutTheByteInWhichTheCaptureBegins(String text, long gap) throws IOException {
    for (int bit = 0; bit < 40; bit++) {
      Signals line = Signals.serial();
      long cut = line.now() + (2 * bit + 1) * 500_000_000L / BAUD + bit / 10 * gap * 1000;
      Bytes.text(text).stream().forEach(each -> line.send(0, Bytes.of(each), BAUD).pause(gap));

      CaptureRun run = serial(line.pause(5000).send(0, Bytes.hex("FE 48"), BAUD).from(cut), LCD);

      assertThat(failed(run)).as("bit %s", bit).isEmpty();
      assertThat(traffic(run, " "))
          .as("bit %s", bit)
          .isEqualTo(Bytes.text(text.substring(bit / 10 + 1)) + " FE 48");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FE 58 48 69, 0",
    "FE 58 48 69, 900",
    "FE 99 FF, 52",
    "FE 20 41, 0",
    "48 49 21, 52",
    "41, 0"
  })
  void keepsTheFirstByteOfCapturesThatItTriggered(String hex, long gap) throws IOException {
    Signals line = Signals.serial();
    Bytes.hex(hex).stream().forEach(each -> line.send(0, Bytes.of(each), BAUD).pause(gap));

    assertThat(traffic(serial(line.from(99_000), LCD), " ")).isEqualTo(hex);
  }

  @Test
  void takesTheLastLowForTheLineGoingDown() throws IOException {
    Signals line = sent("FE 58 48 69", BAUD).pause(5000);
    line.set(1, line.now(), false).pause(300).set(0, line.now(), false).pause(50_000);

    CaptureRun run = serial(line, LCD);

    assertThat(failed(run)).isEmpty();
    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("Hi ");
    assertThat(run.inWords()).contains("stayed low");
  }

  @Test
  void stillFailsWrongSpeedsAndLowStopBits() throws IOException {
    Signals slow = Signals.serial().send(0, Bytes.text("Hello, world"), 14_400).from(200_000);

    assertThat(failed(CaptureRun.ofSerial(request(slow, LCD, "TX"), BAUD))).contains("framing");
    assertThat(failed(serial(sent("FE 58 48", BAUD).frame(0, 0x41 << 1, BAUD), LCD)))
        .containsExactly("framing");
  }

  @ParameterizedTest
  @CsvSource({
    "111111, 115200, send at 115200 baud (the host)",
    "115200, 111111, send at 115200 baud (the module)",
    "10000, 9600, send at 9600 baud (the host)",
    "20833, 20833, ''"
  })
  void blamesTheSideThatIsOffTheModelsSpeed(int host, int module, String step) throws IOException {
    Signals line = sent("FE 58 48 65 6C 6C 6F FE 37", host).pause(501).send(1, Bytes.of(5), module);

    assertThat(result(serial(line, LCD), "baud").checks())
        .filteredOn(check -> check.verdict() != Verdict.PASS)
        .map(Check::step)
        .isEqualTo(step.isEmpty() ? List.of() : List.of(step));
  }

  @Test
  void holdsEachSideToTheSpeedThatWasCommanded() throws IOException {
    // LCD2041 Technical Manual 2.1, §4.4: 16 MHz / (8 × (95 + 1))
    Signals line =
        sent("FE A4 5F 00", BAUD).pause(50_000).send(0, Bytes.hex("48 69 FE 37"), 20_833);

    CaptureRun run = serial(line.pause(500).send(1, Bytes.of(5), 20_833), LCD);

    assertThat(failed(run)).isEmpty();
    assertThat(result(run, "baud").verdict()).isEqualTo(Verdict.PASS);
  }

  @ParameterizedTest
  @CsvSource({
    "19200, 67, 9600",
    "19200, 08, 115200",
    "9600, 33, 19200",
    "115200, 67, 9600",
    "9600, 19, 38400"
  })
  void followsChangesOfSpeed(int before, String code, int after) throws IOException {
    Signals line =
        sent("FE 39 " + code, before)
            .pause(50_000)
            .send(0, Bytes.hex("FE 58 48 65 6C 6C 6F FE 37"), after);

    CaptureRun run = serial(line.pause(900).send(1, Bytes.of(5), after), LCD);

    assertThat(failed(run)).isEmpty();
    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("Hello ");
  }

  @ParameterizedTest
  @CsvSource({
    "FE 57 FE 4B 48, 19200, FAIL, took the FE of the next command",
    "FE 89 03 48, 19200, FAIL, Was decimal 89 meant?",
    "FE 40 48 65 6C 6C 6F, 19200, FAIL, seems to hang",
    "FE 58 48 65 6C 6C 6F, 9600, RECORDED, the speeds differ"
  })
  void namesTheUsualMistakesOnSerialLines(String hex, int baud, Verdict verdict, String cause)
      throws IOException {
    CaptureRun run = serial(sent(hex, baud).pause(2_000_000), LCD);

    assertThat(result(run, "host-mistakes").verdict()).isEqualTo(verdict);
    assertThat(run.inWords()).contains(cause);
  }

  @Test
  void onlyRecordsAnOverrunThatRestsOnAssumedTimes() throws IOException {
    CaptureRun run =
        serial(sent("FE 40" + " 41".repeat(80) + " FE 58" + " 42".repeat(200), BAUD), LCD);

    assertThat(result(run, "overrun").verdict()).isEqualTo(Verdict.RECORDED);
    assertThat(run.record().status()).isZero();
  }
}
