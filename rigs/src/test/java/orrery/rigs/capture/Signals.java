package orrery.rigs.capture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import orrery.fixtures.protocol.Bytes;

/** Two lines that a test draws, and saves in each format. Times are in nanoseconds. */
public final class Signals {
  private final List<TreeMap<Long, Boolean>> lines = List.of(new TreeMap<>(), new TreeMap<>());
  private final List<String> names;
  private long now = 100_000;
  private long half = 5_000;
  private long first;

  private Signals(String... names) {
    this.names = List.of(names);
    lines.forEach(line -> line.put(0L, true));
  }

  public static Signals bus() {
    return new Signals("SCL", "SDA");
  }

  public static Signals serial() {
    return new Signals("TX", "RX");
  }

  public long now() {
    return now;
  }

  public Signals set(int line, long nanos, boolean high) {
    lines.get(line).put(nanos, high);
    now = Math.max(now, nanos);
    return this;
  }

  /** Turns a line over for so long. */
  public Signals glitch(int line, long at, long nanos) {
    boolean level = level(line, at);
    return set(line, at, !level).set(line, at + nanos, level);
  }

  public Signals pause(long micros) {
    now += 1000 * micros;
    return this;
  }

  public Signals clock(int kilohertz) {
    half = 500_000 / kilohertz;
    return this;
  }

  /** A START now, or a repeated one after the clock has risen. */
  public Signals start() {
    if (!level(0, now)) {
      set(1, now + half / 2, true).set(0, now + half / 2, true);
      now += half;
    }
    return set(1, now, false).set(0, now + half, false);
  }

  public Signals stop() {
    return set(1, now + half / 2, false).set(0, now + half / 2, true).set(1, now + half, true);
  }

  /** So many bits, the highest first. Each clock rises half a period after it fell. */
  public Signals bits(int bits, int count) {
    for (int bit = count - 1; bit >= 0; bit--) {
      set(1, now + half / 2, (bits >> bit & 1) == 1);
      set(0, now + half / 2, true).set(0, now + half, false);
    }
    return this;
  }

  public Signals word(int value, boolean acknowledged) {
    return bits(value << 1 | (acknowledged ? 0 : 1), 9);
  }

  /** A whole transaction, with so many microseconds between its data bytes. */
  public Signals transaction(int address, String hex, long gapMicros) {
    Bytes bytes = Bytes.hex(hex);
    start().word(address, true);
    for (int i = 0; i < bytes.size(); i++) {
      now += i == 0 ? 0 : Math.max(0, 1000 * gapMicros - half);
      word(bytes.get(i), address % 2 == 0 || i < bytes.size() - 1);
    }
    return stop();
  }

  /** Bytes back to back on a serial line. */
  public Signals send(int line, Bytes bytes, double baud) {
    bytes.stream().forEach(value -> frame(line, value << 1 | 1 << 9, baud));
    return this;
  }

  /** Ten bits, the lowest first, and then an idle line. */
  public Signals frame(int line, int bits, double baud) {
    long start = now;
    for (int bit = 0; bit <= 10; bit++) {
      set(line, start + Math.round(bit * 1e9 / baud), bit == 10 || (bits >> bit & 1) == 1);
    }
    return this;
  }

  /** Drops all that came before a moment, as a capture that began then would. */
  public Signals from(long nanos) {
    for (int line = 0; line < 2; line++) {
      boolean level = level(line, nanos);
      lines.get(line).headMap(nanos, true).clear();
      lines.get(line).put(0L, level);
    }
    first = nanos;
    return this;
  }

  private boolean level(int line, long nanos) {
    return lines.get(line).floorEntry(nanos).getValue();
  }

  private List<Long> times() {
    return Stream.concat(
            lines.stream().flatMap(line -> line.keySet().stream()), Stream.of(now + 100_000))
        .map(nanos -> Math.max(first, nanos))
        .distinct()
        .sorted()
        .toList();
  }

  public Path sr(Path file, int rate) throws IOException {
    return sr(file, rate, 2, 1, 0);
  }

  /** The first line is the last bit of a sample and the second its first. The others are noise. */
  public Path sr(Path file, int rate, int version, int unitSize, int analogChannels)
      throws IOException {
    int count = (int) ((now + 100_000) * (double) rate / 1e9);
    byte[] samples = new byte[count * unitSize];
    new SplittableRandom(1).nextBytes(samples);
    for (int i = 0; i < count; i++) {
      long nanos = (long) (i * 1e9 / rate);
      int last = (i + 1) * unitSize - 1;
      samples[last] = (byte) (samples[last] & 0x7F | (level(0, nanos) ? 0x80 : 0));
      samples[i * unitSize] = (byte) (samples[i * unitSize] & 0xFE | (level(1, nanos) ? 1 : 0));
    }
    int probes = 8 * unitSize;
    String metadata =
        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=%s\nsamplerate=%s kHz\ntotal analog=%s\nprobe1=%s\nprobe%s=%s\n%sunitsize=%s\n"
            .formatted(
                probes,
                rate / 1000,
                analogChannels,
                names.get(1),
                probes,
                names.get(0),
                analogChannels == 0 ? "" : "analog" + (probes + 1) + "=Volts\n",
                unitSize);
    Map<String, byte[]> entries = new TreeMap<>();
    entries.put("version", String.valueOf(version).getBytes(StandardCharsets.UTF_8));
    entries.put("metadata", metadata.getBytes(StandardCharsets.UTF_8));
    // Over ten chunks, so that the order of their names is not that of their numbers.
    int chunk = version == 1 ? samples.length : (count / 12 + 1) * unitSize;
    for (int at = 0; at < samples.length; at += chunk) {
      String name = version == 1 ? "logic-1" : "logic-1-" + (at / chunk + 1);
      entries.put(name, Arrays.copyOfRange(samples, at, Math.min(samples.length, at + chunk)));
    }
    if (analogChannels > 0) {
      entries.put("analog-1-" + (probes + 1) + "-1", new byte[4 * count]);
    }
    return zip(file, entries);
  }

  public static Path zip(Path file, Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(1);
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return Files.write(file, bytes.toByteArray());
  }

  /** A header, a row for each moment with the time and the two levels as arguments, and a tail. */
  public Path text(Path file, String header, LongFunction<String> time, String row)
      throws IOException {
    StringBuilder text = new StringBuilder(header);
    for (long nanos : times()) {
      text.append(
          row.formatted(time.apply(nanos), level(0, nanos) ? 1 : 0, level(1, nanos) ? 1 : 0));
    }
    return Files.writeString(file, text);
  }

  public Path vcd(Path file) throws IOException {
    String header =
        "$timescale 1 ns $end\n$var wire 1 ! %s $end\n$var wire 1 \" %s $end\n$enddefinitions $end\n";
    return text(file, header.formatted(names.toArray()), String::valueOf, "#%s %s! %s\"\n");
  }

  public Path csv(Path file) throws IOException {
    return text(file, "Time [s]," + String.join(",", names) + "\n", Signals::seconds, "%s,%s,%s\n");
  }

  static String seconds(long nanos) {
    return BigDecimal.valueOf(nanos, 9).toPlainString();
  }
}
