package orrery.rigs.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Frame;

class DecodersTest {
  private static final String QUERY =
      "start, address 0x50 ack, write 0xFE ack, write 0x37 ack, stop";

  @TempDir Path folder;

  private Path saved(Signals signals) throws IOException {
    return signals.sr(folder.resolve("capture.sr"), 4_000_000);
  }

  @Test
  void readsRepeatedStartsRefusalsAndStretchedClocks() throws IOException {
    Signals bus = Signals.bus().start().word(0x50, true).bits(0xFE, 8).pause(300).bits(0, 1);
    bus.start()
        .word(0x51, true)
        .word(0x05, false)
        .stop()
        .pause(50)
        .start()
        .word(0xA0, false)
        .stop();

    Decoded decoded = Decoded.bus(saved(bus));

    assertThat(decoded.words())
        .isEqualTo(
            "start, address 0x50 ack, write 0xFE ack, start, address 0x51 ack, read 0x05 nak, stop, start, address 0xA0 nak, stop");
    BusWord stretched = (BusWord) decoded.events().get(2);
    assertThat(stretched.stretch()).isEqualTo(300_000);
    assertThat(stretched.period()).isEqualTo(10_000);
    assertThat(((BusWord) decoded.events().get(8)).gap()).isEqualTo(50_000);
  }

  @Test
  void passesOverTheTransactionInWhichTheCaptureBegins() throws IOException {
    Signals bus =
        Signals.bus().transaction(0x50, "48 49", 0).pause(50).transaction(0x50, "FE 37", 0);

    for (long cut = 107_000; cut < 380_000; cut += 7_000) {
      assertThat(Decoded.bus(bus.from(cut).vcd(folder.resolve("cut.vcd"))).words())
          .isEqualTo(QUERY);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 212000", "0, 217000", "1, 212000", "1, 420000"})
  void ignoresGlitchesAndSaysSo(int line, long at) throws IOException {
    Signals bus = Signals.bus().transaction(0x50, "FE 37", 0).pause(100).glitch(line, at, 250);

    Decoded decoded = Decoded.bus(saved(bus));

    assertThat(decoded.words()).isEqualTo(QUERY);
    assertThat(decoded.notes())
        .containsExactly("A glitch was ignored: once, at " + at / 1000 + ".000 µs.");
  }

  @ParameterizedTest
  @CsvSource({"5000, 500", "5000, 1000", "250, 500"})
  void takesNoBriefStopForGlitches(long setUp, long free) throws IOException {
    Signals bus = Signals.bus().start().word(0x50, true).word(0xFE, true).word(0x37, true);
    bus.pause(5).set(0, bus.now(), true).set(1, bus.now() + setUp, true);
    bus.set(1, bus.now() + free, true).transaction(0x50, "FE 37", 0);
    Path file = bus.sr(folder.resolve("capture.sr"), 8_000_000);

    assertThat(Decoded.bus(file).words()).isEqualTo(QUERY + ", " + QUERY);
    assertThat(Decoded.bus(file).rows()).isEqualTo(SigrokCli.bus(file, 8e6));
  }

  @Test
  void ignoresLongerGlitchesWhereNoStopIsDue() throws IOException {
    // The second clock of 0x37, and the first, in which a STOP could come.
    Signals bus = Signals.bus().transaction(0x50, "FE 37", 0).glitch(1, 302_000, 750);

    assertThat(Decoded.bus(saved(bus.glitch(1, 292_000, 250))).words()).isEqualTo(QUERY);
  }

  @ParameterizedTest
  @CsvSource({"12e6, 85", "16e6, 64", "24e6, 43", "6144e3, 164", "10e6, 100", "500e6, 2", "1e9, 1"})
  void findsTheSampleTimeBehindRoundedTimes(double rate, long nanos) throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    Signals line = Signals.serial();
    for (long edge = 0, sample = 0; edge < 100; edge++) {
      sample += random.nextInt(100, edge % 10 == 0 ? 50_000_000 : 2000);
      line.set(0, Math.round(sample * 1e9 / rate), edge % 2 == 1);
    }

    for (Path file :
        List.of(line.csv(folder.resolve("a.csv")), line.vcd(folder.resolve("a.vcd")))) {
      assertThat(new FileTrace(file, List.of("TX")).sampleNanos()).isEqualTo(nanos);
    }
  }

  @Test
  void takesNoFasterClockForGlitches() throws IOException {
    Signals bus = Signals.bus().clock(10).transaction(0x50, "FE 37", 0).pause(100);

    assertThat(Decoded.bus(saved(bus.clock(500).transaction(0x50, "FE 37", 0))).words())
        .isEqualTo(QUERY + ", " + QUERY);
  }

  @Test
  void obeysStopsInsideAnAddressOnlyWhenStrict() throws IOException {
    Path file =
        saved(Signals.bus().start().bits(2, 3).stop().pause(50).transaction(0x50, "FE 37", 0));

    assertThat(Decoded.bus(file, I2cDecoder.Mode.STRICT, "SCL", "SDA").words())
        .isEqualTo("start, stop, " + QUERY);
    assertThat(Decoded.bus(file).notes()).anyMatch(note -> note.contains("--strict"));
    assertThat(Decoded.bus(file).rows()).isEqualTo(SigrokCli.bus(file, 4e6));
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 0, 400000", "2, 2, 1, 1000000", "2, 3, 0, 2000000", "1, 4, 0, 625000"})
  void agreesWithSigrokOnRandomBuses(int version, int unitSize, int analog, int rate)
      throws IOException {
    SplittableRandom random = new SplittableRandom(rate);
    Signals bus = Signals.bus();
    for (int i = 0; i < 30; i++) {
      bus.clock(random.nextInt(40, 101)).start();
      for (int words = random.nextInt(1, 5); words > 0; words--) {
        bus.word(random.nextInt(256), random.nextInt(5) > 0).pause(random.nextInt(30));
      }
      bus.bits(random.nextInt(), random.nextInt(8) == 0 ? random.nextInt(9) : 0);
      if (random.nextBoolean()) {
        bus.stop().pause(random.nextInt(10, 99));
      }
    }
    Path file = bus.from(150_000).sr(folder.resolve("bus.sr"), rate, version, unitSize, analog);

    assertThat(Decoded.bus(file).rows())
        .hasSizeGreaterThan(90)
        .isEqualTo(SigrokCli.bus(file, rate));
  }

  @ParameterizedTest
  @CsvSource({"115200, 500000", "19200, 1000000", "250000, 2000000"})
  void agreesWithSigrokOnNoisySerialLines(int baud, int rate) throws IOException {
    SplittableRandom random = new SplittableRandom(baud);
    Signals line = Signals.serial();
    for (int i = 0; i < 150; i++) {
      int stopBit = random.nextInt(10) == 0 ? 0 : 1 << 9;
      line.frame(0, random.nextInt(256) << 1 | stopBit, baud * random.nextDouble(0.99, 1.01));
      line.pause(random.nextInt(3) * random.nextInt(200));
      if (random.nextInt(10) == 0) {
        line.glitch(0, line.now() - random.nextInt(30_000), 2000);
      }
    }
    Path file = line.sr(folder.resolve("line.sr"), rate);

    assertThat(Decoded.serial(file, baud, "TX").rows())
        .hasSizeGreaterThan(130)
        .isEqualTo(SigrokCli.serial(file, "TX", baud, rate));
    assertThat(Decoded.baud(file, "TX")).hasValue(baud);
  }

  @Test
  void marksFramingErrorsAndKeepsBothDirectionsInOrder() throws IOException {
    Signals line =
        Signals.serial().send(1, Bytes.of(0x05), 9600).frame(0, 0x41 << 1, 9600).pause(500);

    Decoded decoded = Decoded.serial(saved(line.send(1, Bytes.of(0x06), 9600)), 9600, "TX", "RX");

    assertThat(decoded.words()).isEqualTo("rx 0x05, tx 0x41, rx 0x06");
    assertThat(decoded.events())
        .map(each -> ((Frame) each).framingError())
        .containsExactly(false, true, false);
  }

  @Test
  void findsTheSpeedOfShortRandomMessagesAtAnySampleRate() throws IOException {
    SplittableRandom random = new SplittableRandom(7);
    List<Integer> speeds =
        List.of(1200, 9600, 14_400, 19_200, 38_400, 57_600, 76_800, 115_200, 250_000);
    for (int i = 0; i < 150; i++) {
      int baud = speeds.get(random.nextInt(speeds.size()));
      double sent = baud * random.nextDouble(0.99, 1.01);
      Signals line = Signals.serial().pause(2_000_000 / baud);
      for (int bytes = random.nextInt(6, 20); bytes > 0; bytes--) {
        line.send(0, Bytes.of(random.nextInt(256)), sent)
            .pause(random.nextInt(2) * random.nextInt(9_000_000 / baud));
      }
      int rate = (baud * random.nextInt(5, 30) / 1000 + 1) * 1000;

      assertThat(Decoded.baud(line.sr(folder.resolve("line.sr"), rate, 1, 1, 0), "TX"))
          .as("round %s", i)
          .hasValue(baud);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "300, 300, 48 69",
    "9700, 9600, FE 58 48 65 6C 6C 6F",
    "19200, 19200, FE 37",
    "19200, 19200, FE 58",
    "13514, 13514, FE 58 48 65 6C 6C 6F",
    "977, 977, 48 65 6C 6C 6F",
    "117647, 115200, 55 55 55",
    "76800, 76800, 00 FF 00 FE 37"
  })
  void findsTheSpeed(int sent, int found, String hex) throws IOException {
    Path file = Signals.serial().send(0, Bytes.hex(hex), sent).csv(folder.resolve("line.csv"));

    assertThat(Decoded.baud(file, "TX")).hasValue(found);
  }
}
