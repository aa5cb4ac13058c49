package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Traffic;
import orrery.reports.store.RunFolder;
import orrery.rigs.capture.Signals;
import orrery.rigs.capture.SigrokCli;

class ReadCaptureTest {
  @TempDir Path folder;

  private Path bus(String name, long gap) throws IOException {
    return Signals.bus().transaction(0x50, "FE 58", gap).sr(folder.resolve(name), 1_000_000);
  }

  @Test
  void printsTheContractsRows() throws IOException {
    Cli read = Cli.run("read-capture", bus("a.sr", 0), "--scl", "scl", "--sda", "sda", "--csv");

    assertThat(read)
        .isEqualTo(
            new Cli(
                0,
                """
                start_us,end_us,kind,value,ack
                100.000,100.000,start,,
                110.000,180.000,address,0x50,ack
                200.000,280.000,write,0xFE,ack
                290.000,370.000,write,0x58,ack
                385.000,385.000,stop,,
                """,
                ""));
  }

  @Test
  void findsTheSpeedAndMarksFramingErrors() throws IOException {
    Path file =
        Signals.serial()
            .send(0, Bytes.text("Hi"), 9600)
            .frame(0, 0x55 << 1, 9600)
            .vcd(folder.resolve("a.vcd"));

    Cli read = Cli.run("read-capture", file, "--tx", "tx", "--rx", "rx");

    assertThat(read.out())
        .containsSubsequence("tx 0x48  H\n", "tx 0x69  i\n", "tx 0x55  U  framing error\n");
    assertThat(read.err()).contains("9600 baud", "framing error");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--scl SCL --sda D7",
        "--scl SCL",
        "--tx SCL --baud 921600",
        "--scl SCL --sda SDA --tx SCL",
        "--tx SCL --rx scl",
        "--csv"
      })
  void refusesWrongChannelsAndListsTheRightOnes(String flags) throws IOException {
    Object[] words =
        Stream.concat(Stream.of("read-capture", bus("a.sr", 0)), Stream.of(flags.split(" ")))
            .toArray();

    Cli read = Cli.run(words);

    assertThat(read.status()).isEqualTo(2);
    assertThat(read.out()).isEmpty();
    assertThat(read.err()).contains("Its channels: SDA, SCL.");
  }

  @Test
  void judgesCapturesAsRunsThatCanBeCompared() throws IOException {
    Path good = folder.resolve("good");
    Path hasty = folder.resolve("hasty");

    Cli first =
        Cli.run(
            "read-capture",
            bus("a.sr", 700),
            "--scl",
            "SCL",
            "--sda",
            "SDA",
            "--model",
            "lcd2041",
            "--out",
            good);
    Cli second =
        Cli.run(
            "read-capture",
            bus("b.sr", 100),
            "--scl",
            "SCL",
            "--sda",
            "SDA",
            "--model",
            "lcd2041",
            "--out",
            hasty,
            "--csv");

    assertThat(first.status()).as(first.toString()).isZero();
    assertThat(second.status()).isEqualTo(1);
    assertThat(second.out().lines()).hasSize(6);
    assertThat(second.err()).contains("capture/byte-gap", "The host paused for 100 µs.");
    assertThat(hasty.resolve("index.html")).content().contains("class=\"waveform\"");
    assertThat(Cli.run("diff", good, good).status()).isZero();
    Cli diff = Cli.run("diff", good, hasty);
    assertThat(diff.status()).as(diff.toString()).isEqualTo(1);
    assertThat(diff.out()).contains("byte-gap");

    Path vcd = folder.resolve("hasty.vcd");
    assertThat(Cli.run("report", hasty, "--vcd", vcd).status()).isZero();
    assertThat(values(SigrokCli.bus(vcd, 1e6), "address|write")).isEqualTo("50 FE 58");
  }

  @Test
  void exportsRunsThatBothDecodersReadBack() throws IOException {
    Path run = folder.resolve("run");
    Path vcd = folder.resolve("run.vcd");
    Cli.run("run", "--model", "lcd2041", "--case", "replies/module-type", "--out", run);
    List<Traffic> transcript = RunFolder.read(run).cases().get(0).transcript();

    assertThat(Cli.run("report", run, "--vcd", vcd, "--case", "replies/*").status()).isZero();

    List<String> rows =
        Cli.run("read-capture", vcd, "--tx", "TX", "--rx", "RX", "--csv").out().lines().toList();
    assertThat(values(rows, "tx"))
        .contains("FE 37")
        .isEqualTo(bytes(transcript, Traffic.Kind.SENT));
    assertThat(values(rows, "rx"))
        .contains("05")
        .isEqualTo(bytes(transcript, Traffic.Kind.RECEIVED));
    assertThat(rows).containsSubsequence(SigrokCli.serial(vcd, "TX", 19_200, 1e6));
    assertThat(Cli.run("report", run, "--vcd", vcd, "--case", "none").status()).isEqualTo(2);
    assertThat(Cli.run("report", run, "--vcd", run.resolve("run.json")).status()).isEqualTo(2);
  }

  private static String values(List<String> rows, String kinds) {
    return rows.stream()
        .map(row -> row.split(",", -1))
        .filter(cells -> cells[2].matches(kinds))
        .map(cells -> cells[3].substring(2))
        .collect(Collectors.joining(" "));
  }

  private static String bytes(List<Traffic> transcript, Traffic.Kind kind) {
    return transcript.stream()
        .filter(each -> each.kind() == kind)
        .map(Traffic::bytes)
        .collect(Collectors.joining(" "));
  }
}
