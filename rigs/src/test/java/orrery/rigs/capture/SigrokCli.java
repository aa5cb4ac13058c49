package orrery.rigs.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.OutsidePrograms;

/** The real sigrok-cli, as an independent decoder. Its events come as rows of Orrery's CSV. */
public final class SigrokCli {
  private static final Pattern ROW = Pattern.compile("(\\d+)-(\\d+) \\S+: (.*)");

  private SigrokCli() {}

  public static String run(Object... args) throws IOException {
    List<String> command =
        new ArrayList<>(List.of(OutsidePrograms.program("sigrok-cli").toString()));
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(command.toString()).isZero();
    return out;
  }

  public static List<String> bus(Path file, double rate) throws IOException {
    List<String> rows = new ArrayList<>();
    String kinds =
        "i2c=start:repeat-start:stop:ack:nack:address-read:address-write:data-read:data-write";
    for (Matcher row : annotations(file, "i2c:scl=SCL:sda=SDA:address_format=unshifted", kinds)) {
      String text = row.group(3).toLowerCase(Locale.ROOT);
      if (text.endsWith("ack")) {
        rows.add(rows.remove(rows.size() - 1) + (text.equals("ack") ? "ack" : "nak"));
      } else if (text.startsWith("st")) {
        rows.add(times(row, rate) + text.replace(" repeat", "") + ",,");
      } else if (text.contains(":")) {
        String kind = text.startsWith("address") ? "address" : text.substring(5, text.indexOf(':'));
        rows.add(times(row, rate) + kind + ",0x" + row.group(3).substring(text.length() - 2) + ",");
      }
    }
    return rows;
  }

  /** One line, as {@code tx}. */
  public static List<String> serial(Path file, String channel, int baud, double rate)
      throws IOException {
    return annotations(file, "uart:tx=" + channel + ":baudrate=" + baud, "uart=tx-data").stream()
        .map(row -> times(row, rate) + "tx,0x" + row.group(3) + ",")
        .toList();
  }

  private static List<Matcher> annotations(Path file, String decoder, String kinds)
      throws IOException {
    return run("-i", file, "-P", decoder, "-A", kinds, "--protocol-decoder-samplenum")
        .lines()
        .map(ROW::matcher)
        .filter(Matcher::matches)
        .toList();
  }

  private static String times(Matcher row, double rate) {
    return Stream.of(row.group(1), row.group(2))
        .map(sample -> String.format(Locale.ROOT, "%.3f,", Long.parseLong(sample) * 1e6 / rate))
        .collect(Collectors.joining());
  }
}
