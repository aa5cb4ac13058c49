package orrery.rigs.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.input.BadInput;

class CaptureFormatsTest {
  private static final Signals BUS =
      Signals.bus().clock(125).transaction(0x50, "FE 37", 20).pause(40).transaction(0x51, "05", 0);
  private static final String SIMULATED =
      """
      $date today $end
      $timescale
        1ps
      $end
      $scope module top $end
      $var real 64 r volts $end
      $var reg 4 # pins [3:0] $end
      $var wire 1 $ SCL $end
      $scope module unit $end
      $var wire 1 $ SCL $end
      $var wire 1 %a SDA $end
      $upscope $end
      $var wire 1 % SDA $end
      $upscope $end
      $enddefinitions $end
      $comment #5 0$ $end
      $dumpvars
      x$ z%a bx # r0.5 r
      $end
      """;

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("capture");
  }

  private List<String> expected() throws IOException {
    List<String> rows = Decoded.bus(BUS.sr(folder.resolve("plain.sr"), 1_000_000)).rows();
    assertThat(rows)
        .hasSize(9)
        .startsWith("100.000,100.000,start,,", "108.000,164.000,address,0x50,ack");
    return rows;
  }

  private List<String> rows(Path file, String scl, String sda) {
    return Decoded.bus(file, I2cDecoder.Mode.STRICT, scl, sda).rows();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "2, 2", "2, 3", "2, 5", "2, 8", "2, 16"})
  void readsBothVersionsOfSigrokAtAnyUnitSize(int version, int unitSize) throws IOException {
    assertThat(rows(BUS.sr(file(), 3_000_000, version, unitSize, 1), "scl", "Sda"))
        .isEqualTo(expected());
  }

  @Test
  void readsScopesVectorsAndUndrivenLinesOfSimulators() throws IOException {
    BUS.text(
        file(),
        SIMULATED,
        nanos -> nanos + "000",
        "#%1$s\n%2$s$\n%3$s%%a\n0%%\nb%2$s0%3$s #\nr1e3 r\n");

    assertThat(rows(file(), "scl", "top.unit.sda")).isEqualTo(expected());
    assertThat(rows(file(), "pins[2]", "pins[0]")).isEqualTo(expected());
    assertThatThrownBy(() -> rows(file(), "scl", "sda"))
        .hasMessageContaining("top.unit.SDA, top.SDA");
  }

  @Test
  void readsEachOfSaleaesExports() throws IOException {
    assertThat(rows(BUS.csv(file()), "SCL", "SDA")).isEqualTo(expected());

    BUS.text(
        file(),
        "Time[s], Channel 0, Channel 1\r\n",
        nanos -> Signals.seconds(nanos) + "000000",
        "%s, %s, %s\r\n");
    assertThat(rows(file(), "channel 0", "CHANNEL 1")).isEqualTo(expected());

    BUS.text(file(), "Time[s], A, Time[s], B\n", Signals::seconds, "%1$s, %2$s, %1$s, %3$s\n");
    assertThat(rows(file(), "A", "B")).isEqualTo(expected());

    Instant began = Instant.parse("2024-01-31T23:59:59.9999Z");
    BUS.text(
        file(),
        "Time [s],\"I2C, clock\",D\n",
        nanos -> began.plusNanos(nanos).toString(),
        "%s,%s,%s\n");
    assertThat(rows(file(), "I2C, clock", "D")).isEqualTo(expected());

    BUS.text(
        file(),
        "\uFEFFTime [s];A;B\n",
        nanos -> Signals.seconds(nanos).replace('.', ','),
        "%s;%s;%s\n");
    assertThat(rows(file(), "A", "B")).isEqualTo(expected());
  }

  @Test
  void readsTextThatPowerShellSavedAsUtf16() throws IOException {
    Files.writeString(
        file(), "\uFEFF" + Files.readString(BUS.vcd(file())), StandardCharsets.UTF_16LE);

    assertThat(rows(file(), "SCL", "SDA")).isEqualTo(expected());
  }

  @Test
  void keepsTimesBeforeTheTrigger() throws IOException {
    BUS.text(file(), "Time [s],A,B\n", nanos -> Signals.seconds(nanos - 100_500), "%s,%s,%s\n");

    assertThat(rows(file(), "A", "B")).startsWith("-0.500,-0.500,start,,");
  }

  @Test
  void finishesTheLastByteOfFilesThatEndOnAnEdge() throws IOException {
    Files.writeString(file(), "Time[s], TX\n0, 1\n0.001, 0\n0.003, 1\n");

    assertThat(Decoded.serial(file(), 1000, "TX").words()).isEqualTo("tx 0xFE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | it is empty",
        "hello | not a capture",
        "PK and no more | damaged or cut short",
        "Sample, A, B~0, 1, 1 | no sample rate or time scale, so its times are unknown. Save it with one. Its channels: A, B.",
        "Time [s],A,C~0,1,1 | no channel \"B\". Its channels: A, C.",
        "Time [s],A,B~0,1,1~1,3.3,0 | line 3: column 2",
        "Time [s],A,B~0,1,1~,0,1 | line 3: this row has levels but no time",
        "Time [s],A,B~2,1,1~1,0,0 | line 3: its time is earlier",
        "Time [s],A,B~1e999999999,1,1 | line 2",
        "$var wire 1 ! A $end $enddefinitions $end | no sample rate",
        "$timescale 1 ns $end $var wire 1 ! A | ends where $end is due",
        "$timescale 1 ns $end $var real 1 ! A $end $enddefinitions $end | \"A\" is an analog channel",
        "$timescale 1 s $end $var wire 1 ! A $end $var wire 1 + B $end $enddefinitions $end~#99999999999 | line 2"
      })
  void namesWhatIsWrong(String content, String cause) throws IOException {
    Files.writeString(file(), content.replace('~', '\n'));

    assertThatThrownBy(() -> rows(file(), "A", "B"))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(file().toString(), cause);
  }

  @Test
  void refusesSigrokFilesThatLackSomeSamples() throws IOException {
    Map<String, byte[]> entries = entries(BUS.sr(file(), 1_000_000));
    entries.remove("logic-1-7");

    assertThatThrownBy(() -> rows(Signals.zip(file(), entries), "SCL", "SDA"))
        .hasMessageContaining("\"logic-1-7\" are missing");
  }

  private static Map<String, byte[]> entries(Path file) throws IOException {
    Map<String, byte[]> entries = new TreeMap<>();
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        entries.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return entries;
  }

  @Test
  @Timeout(300)
  void survivesFuzzing() throws IOException {
    fuzz(150);
  }

  @Test
  @Tag("long")
  @Timeout(3600)
  void survivesLongFuzzing() throws IOException {
    fuzz(10_000);
  }

  /** Each damaged file is either decoded or refused as bad input, and both happen. */
  private void fuzz(int rounds) throws IOException {
    Map<String, byte[]> parts = entries(BUS.sr(file(), 1_000_000, 1, 2, 0));
    List<byte[]> sound =
        List.of(
            parts.get("metadata"),
            Files.readAllBytes(file()),
            Files.readAllBytes(BUS.vcd(file())),
            Files.readAllBytes(
                BUS.text(
                    file(),
                    SIMULATED.replace("% SDA", "% X"),
                    String::valueOf,
                    "#%s\n%s$ b%s %%a\n")),
            Files.readAllBytes(BUS.csv(file())));
    SplittableRandom random = new SplittableRandom(18);
    for (byte[] original : sound) {
      int refused = 0;
      for (int round = 0; round < rounds; round++) {
        Files.write(file(), damaged(original, random));
        if (sound.indexOf(original) == 0) {
          parts.put("metadata", Files.readAllBytes(file()));
          Signals.zip(file(), parts);
        }
        try {
          Decoded.bus(file());
          Decoded.serial(file(), Decoded.baud(file(), "SDA").orElse(9600), "SDA", "SCL");
        } catch (BadInput expected) {
          refused++;
        }
      }
      assertThat(refused).isBetween(1, rounds - 1);
    }
  }

  private static byte[] damaged(byte[] original, SplittableRandom random) {
    List<String> pieces =
        List.of(
            "$end",
            " ",
            "\n",
            "#",
            "-",
            "0",
            "999999999",
            "99999999999999999999",
            "b",
            ",",
            "\"",
            "e",
            "T",
            "=",
            "[",
            "\0",
            "\u00FF");
    StringBuilder text = new StringBuilder(new String(original, StandardCharsets.ISO_8859_1));
    for (int edits = random.nextInt(1, 4); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(random.nextBoolean() ? text.length() : Math.min(400, text.length()));
      switch (random.nextInt(8)) {
        case 0 -> text.setLength(at);
        case 1, 2 -> text.delete(at, at + random.nextInt(1, 20));
        case 3, 4 -> text.setCharAt(at, (char) random.nextInt(256));
        default -> text.insert(at, pieces.get(random.nextInt(pieces.size())));
      }
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
