package orrery.rigs.capture;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A {@code .sr} file: a ZIP of an INI file and raw samples, whole or in numbered chunks. */
final class SigrokSession implements CaptureFormat {
  private static final int LONGEST_METADATA = 1 << 20;
  private static final int WIDEST_UNIT = 128;
  private static final Pattern CHANNEL = Pattern.compile("(probe|analog)([1-9]\\d{0,3})");

  private final Path path;
  private final Map<String, String> device;
  private final List<Channel> channels = new ArrayList<>();
  private final int unitSize;

  SigrokSession(Path path) throws IOException {
    this.path = path;
    try (ZipFile zip = open()) {
      String version = text(zip, "version").strip();
      if (!version.equals("1") && !version.equals("2")) {
        throw new Damaged("Orrery reads versions 1 and 2 of sigrok's format, and this is neither.");
      }
      device = firstDevice(text(zip, "metadata"));
    }
    String size = device.getOrDefault("unitsize", "1");
    unitSize = size.matches("\\d{1,3}") ? Integer.parseInt(size) : 0;
    if (unitSize < 1 || unitSize > WIDEST_UNIT) {
      throw new Damaged("the unitsize in its metadata is not from 1 to " + WIDEST_UNIT + ".");
    }
    device.forEach(this::addChannel);
  }

  private void addChannel(String key, String name) {
    Matcher found = CHANNEL.matcher(key);
    if (found.matches()) {
      int bit = Integer.parseInt(found.group(2)) - 1;
      if (found.group(1).equals("analog")) {
        channels.add(new Channel(name, name, Channel.ANALOG));
      } else if (bit < 8 * unitSize) {
        channels.add(new Channel(name, name, bit));
      }
    }
  }

  private ZipFile open() throws IOException {
    // Every byte is a character in this encoding, so no entry's name can be malformed.
    return new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
  }

  private static String text(ZipFile zip, String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new Damaged("this ZIP file has no \"" + name + "\", so it is not a sigrok capture.");
    }
    try (CheckedInputStream in = checked(zip, entry)) {
      byte[] bytes = in.readNBytes(LONGEST_METADATA);
      requireWhole(in, entry);
      return new String(bytes, StandardCharsets.UTF_8);
    }
  }

  private static CheckedInputStream checked(ZipFile zip, ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32());
  }

  private static void requireWhole(CheckedInputStream in, ZipEntry entry) throws Damaged {
    if (in.getChecksum().getValue() != entry.getCrc()) {
      throw new Damaged("\"" + entry.getName() + "\" in it is damaged: its checksum is wrong.");
    }
  }

  /** The keys of the first device that has logic samples, or else of the last. */
  private static Map<String, String> firstDevice(String metadata) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (String line : metadata.lines().map(String::strip).toList()) {
      int equals = line.indexOf('=');
      if (line.startsWith("[device")) {
        if (keys.containsKey("capturefile")) {
          break;
        }
        keys.clear();
      } else if (equals > 0) {
        String value = line.substring(equals + 1).strip();
        keys.put(
            line.substring(0, equals).strip(), value.replace("\\s", " ").replace("\\\\", "\\"));
      }
    }
    return keys;
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double ticksPerSecond() {
    return SampleRate.parse(device.getOrDefault("samplerate", ""));
  }

  @Override
  public boolean isSampled() {
    return true;
  }

  @Override
  public long scan(int[] sources, LevelSink sink) throws IOException {
    SampleScanner scanner = new SampleScanner(unitSize, sources, sink);
    try (ZipFile zip = open()) {
      for (ZipEntry chunk : chunks(zip)) {
        try (CheckedInputStream in = checked(zip, chunk)) {
          if (!scanner.read(in)) {
            break;
          }
          requireWhole(in, chunk);
        }
      }
    }
    return scanner.samples();
  }

  private List<ZipEntry> chunks(ZipFile zip) throws Damaged {
    String stem = device.getOrDefault("capturefile", "logic-1");
    ZipEntry whole = zip.getEntry(stem);
    if (whole != null) {
      return List.of(whole);
    }
    long count = zip.stream().filter(entry -> entry.getName().startsWith(stem + "-")).count();
    List<ZipEntry> chunks = new ArrayList<>();
    for (int number = 1; number <= Math.max(1, count); number++) {
      ZipEntry chunk = zip.getEntry(stem + "-" + number);
      if (chunk == null) {
        throw new Damaged("the samples \"" + stem + "-" + number + "\" are missing from it.");
      }
      chunks.add(chunk);
    }
    return chunks;
  }
}
