package orrery.suites.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Verdict;
import orrery.reports.record.Waveform;
import orrery.rigs.capture.Signals;

class BusCaptureRunTest extends DrawnCaptures {
  private static Signals query(int address, long bytes, long transactions, long read) {
    Signals bus =
        Signals.bus().transaction(address, "FE A0 00 FE 58 48 69", bytes).pause(transactions);
    return bus.transaction(address, "FE 37", 625).pause(read).transaction(address | 1, "05", 0);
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

  @ParameterizedTest
  @CsvSource({"0xA0, FE 48 42, 0x50", "0x80, FE 48, 0x52", "0x50, 3D 0C, 0x52"})
  void findsTheModuleAmongOtherDevices(int other, String hex, int module) throws IOException {
    Signals bus = Signals.bus().transaction(other, hex, 0).pause(400);

    CaptureRun run = bus(bus.transaction(module, "FE 58 FE 48 FE 54 41", 625));

    assertThat(failed(run)).isEmpty();
    assertThat(run.screen().orElseThrow().rows().get(0)).startsWith("A ");
  }

  @Test
  void expectsNoReplyThatWentToTheSerialLineBeforeTheHostRoutedThem() throws IOException {
    Signals bus = Signals.bus().transaction(0x50, "FE 37 FE A0 00 FE 36", 625).pause(30_000);

    CaptureRun run = bus(bus.transaction(0x51, "21", 0));

    assertThat(failed(run)).isEmpty();
    assertThat(run.record().units().get(0).version()).isEqualTo("21");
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
}
