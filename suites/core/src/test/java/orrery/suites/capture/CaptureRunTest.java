package orrery.suites.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.reports.record.Waveform;
import orrery.rigs.capture.BaudFinder;
import orrery.rigs.capture.CaptureFile;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.Signals;

class CaptureRunTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final Profile GLK = Profiles.load("glk12232");
  private static final int BAUD = 19_200;

  @TempDir Path folder;

  private CaptureRun.Request request(Signals signals, Profile profile, String... channels)
      throws IOException {
    CaptureLines lines =
        CaptureFile.open(signals.csv(folder.resolve("capture.csv"))).lines(List.of(channels));
    return new CaptureRun.Request(profile, lines, List.of("again"), event -> {});
  }

  private CaptureRun bus(Signals signals) throws IOException {
    return CaptureRun.ofBus(request(signals, LCD, "SCL", "SDA"), Optional.empty());
  }

  private CaptureRun serial(Signals signals, Profile profile) throws IOException {
    CaptureRun.Request request = request(signals, profile, "TX", "RX");
    return CaptureRun.ofSerial(
        request, new BaudFinder(request.lines(), 0).findFirst(profile).orElseThrow());
  }

  private static Signals sent(String hex, int baud) {
    return Signals.serial().send(0, Bytes.hex(hex), baud);
  }

  private static Signals query(int address, long bytes, long transactions, long read) {
    Signals bus =
        Signals.bus().transaction(address, "FE A0 00 FE 58 48 69", bytes).pause(transactions);
    return bus.transaction(address, "FE 37", 625).pause(read).transaction(address | 1, "05", 0);
  }

  private static CaseResult result(CaptureRun run, String name) {
    return run.record().cases().stream()
        .filter(each -> each.id().equals("capture/" + name))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> failed(CaptureRun run) {
    return run.record().cases().stream()
        .filter(each -> each.verdict() == Verdict.FAIL)
        .map(each -> each.id().substring(8))
        .toList();
  }

  private static String traffic(CaptureRun run, String between) {
    return result(run, "commands").transcript().stream()
        .map(Traffic::bytes)
        .filter(each -> !each.isEmpty())
        .collect(Collectors.joining(between));
  }

  private static double figure(CaptureRun run, String name) {
    return run.record().cases().stream()
        .flatMap(each -> each.measurements().stream())
        .filter(each -> each.name().equals("capture." + name))
        .findFirst()
        .orElseThrow()
        .value();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x50, 0x6A})
  void passesHostsThatKeepExactlyTheManualsGaps(int address) throws IOException {
    Signals bus = query(address, 625, 375, 3000).pause(20).transaction(0xD0, "00 01 02", 0);

    CaptureRun run = bus(bus);

    assertThat(run.record().status()).isZero();
    assertThat(
            List.of(
                "byte-gap",
                "transaction-gap",
                "read-gap",
                "clock",
                "replies",
                "acknowledgements",
                "host-mistakes"))
        .allMatch(name -> result(run, name).verdict() == Verdict.PASS);
    assertThat(result(run, "screen").verdict()).isEqualTo(Verdict.UNOBSERVED);
    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("Hi ");
    assertThat(figure(run, "clock-rate")).isEqualTo(100);
    assertThat(run.record().units().get(0).type()).isEqualTo("05");
  }

  @ParameterizedTest
  @CsvSource({
    "610, 375, 3000, byte-gap, 610",
    "625, 360, 3000, transaction-gap, 360",
    "625, 375, 2900, read-gap, 2900"
  })
  void failsEachShortGapWithItsWaveform(
      long bytes, long transactions, long read, String name, long gap) throws IOException {
    CaptureRun run = bus(query(0x50, bytes, transactions, read));

    assertThat(failed(run)).containsExactly(name);
    assertThat(figure(run, name)).isEqualTo((double) gap);
    Waveform waveform = result(run, name).checks().get(0).waveform();
    assertThat(waveform.marked().toNs() - waveform.marked().fromNs()).isEqualTo(1000 * gap);
    assertThat(waveform.channels().get(name.equals("byte-gap") ? 0 : 1).edgesNs())
        .contains(waveform.marked().fromNs(), waveform.marked().toNs());
  }

  @Test
  void judgesNoGapThatTheManualDoesNotState() throws IOException {
    Signals bus = Signals.bus().transaction(0x50, "FE 58 48 69", 0);

    CaptureRun run =
        CaptureRun.ofBus(request(bus, Profiles.load("glk12232"), "SCL", "SDA"), Optional.empty());

    assertThat(result(run, "byte-gap").verdict()).isEqualTo(Verdict.RECORDED);
    assertThat(run.record().status()).isZero();
  }

  @Test
  void countsTheFailuresThatItDoesNotKeep() throws IOException {
    CaptureRun run = bus(Signals.bus().transaction(0x50, "41".repeat(101), 0));

    assertThat(result(run, "byte-gap").checks()).hasSize(20);
    assertThat(run.record().warnings())
        .anyMatch(each -> each.contains("byte-gap failed 100 times"));
  }

  @Test
  void measuresTheClockAndLeavesRefusedBytesOffTheScreen() throws IOException {
    Signals bus =
        Signals.bus()
            .clock(400)
            .transaction(0x50, "FE 58", 700)
            .pause(400)
            .start()
            .word(0x50, true);
    bus.bits('A', 8).pause(200).bits(0, 1).pause(700).word('B', false).stop();

    CaptureRun run = bus(bus);

    assertThat(failed(run)).containsExactly("acknowledgements", "clock");
    assertThat(figure(run, "clock-rate")).isEqualTo(400);
    assertThat(figure(run, "clock-stretch")).isCloseTo(200, within(1.0));
    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("A ");
  }

  @Test
  void namesTheUsualMistakesOnBuses() throws IOException {
    Signals register =
        Signals.bus().transaction(0x50, "00 48", 625).pause(400).transaction(0x50, "00 69", 625);
    Signals unrouted =
        Signals.bus().transaction(0x50, "FE 37", 625).pause(3000).transaction(0x51, "00", 0);

    assertThat(bus(register).inWords()).contains("FAIL", "register address");
    assertThat(bus(unrouted).inWords()).contains("FAIL", "FE A0 00");
    assertThat(bus(Signals.bus().start().word(0xA0, false).stop()).inWords())
        .contains("FAIL", "give it 0x28");
  }

  @Test
  void givesNoVerdictOnOtherDevicesTraffic() throws IOException {
    CaptureRun run = bus(Signals.bus().transaction(0xD0, "00 01", 0));

    assertThat(run.record().status()).isEqualTo(3);
    assertThat(run.inWords()).contains("0xD0", "--address");
  }

  @Test
  void followsTheModuleToAnotherAddress() throws IOException {
    CaptureRun run =
        bus(
            Signals.bus()
                .transaction(0x50, "FE 58 FE 33 60", 625)
                .pause(20_000)
                .transaction(0x60, "41", 0));

    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("A ");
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
  @ValueSource(booleans = {false, true})
  void losesTheByteBeforeEachLateRefusal(boolean apart) throws IOException {
    Signals bus = Signals.bus().transaction(0x50, "FE 58", 0).pause(500);
    bus.start().word(0x50, true).word('A', true);
    if (apart) {
      bus.stop().pause(50).transaction(0xD0, "00", 0).pause(50).start().word(0x50, true);
    }
    bus.word('B', false).stop().pause(5000).transaction(0x50, "41 42 FE 33 60", 0);
    bus.pause(20_000).transaction(0x60, "43", 0);

    CaptureRun run =
        CaptureRun.ofBus(request(bus, Profiles.load("lcd4041"), "SCL", "SDA"), Optional.empty());

    assertThat(failed(run)).containsExactly("acknowledgements");
    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("ABC ");
    assertThat(traffic(run, "|"))
        .isEqualTo("FE 58|41" + (apart ? "|" : " ") + "42|41 42 FE 33 60|43");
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
