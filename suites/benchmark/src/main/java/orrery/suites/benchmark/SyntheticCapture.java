package orrery.suites.benchmark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A sigrok file of a host that writes to a display without rest, at the manual's gaps. */
final class SyntheticCapture {
  private static final int SAMPLES_PER_MICRO = 8;
  // The size of the chunks that sigrok writes.
  private static final int CHUNK = 4 << 20;
  private static final int MESSAGE = 20;
  private static final String METADATA =
      """
      [device 1]
      capturefile=logic-1
      total probes=8
      samplerate=8 MHz
      probe1=SCL
      probe2=SDA
      unitsize=1
      """;

  private final ZipOutputStream zip;
  private final byte[] chunk = new byte[CHUNK];
  private long written;

  private SyntheticCapture(ZipOutputStream zip) {
    this.zip = zip;
  }

  /** Writes whole messages until there are so many samples, and gives the number of data bytes. */
  static long write(Path file, long samples) throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      SyntheticCapture capture = new SyntheticCapture(zip);
      capture.entry("version", "2".getBytes(StandardCharsets.UTF_8));
      capture.entry("metadata", METADATA.getBytes(StandardCharsets.UTF_8));
      SplittableRandom random = new SplittableRandom(1);
      long bytes = 0;
      for (; capture.written < samples; bytes += MESSAGE) {
        capture.message(random);
      }
      capture.endChunk();
      return bytes;
    }
  }

  private void message(SplittableRandom random) throws IOException {
    hold(1, 1, 400);
    hold(1, 0, 5);
    word(0x50);
    for (int i = 0; i < MESSAGE; i++) {
      hold(0, 1, i == 0 ? 0 : random.nextInt(625, 650));
      word(random.nextInt(' ', '~'));
    }
    hold(0, 0, 5);
    hold(1, 0, 5);
    hold(1, 1, 5);
  }

  private void word(int value) throws IOException {
    for (int bit = 8; bit >= 0; bit--) {
      hold(0, value << 1 >> bit & 1, 5);
      hold(1, value << 1 >> bit & 1, 5);
    }
  }

  private void hold(int scl, int sda, int micros) throws IOException {
    for (int left = micros * SAMPLES_PER_MICRO; left > 0; ) {
      int at = (int) (written % CHUNK);
      int count = Math.min(left, CHUNK - at);
      Arrays.fill(chunk, at, at + count, (byte) (0xFC | sda << 1 | scl));
      left -= count;
      written += count;
      if (at + count == CHUNK) {
        entry("logic-1-" + written / CHUNK, chunk);
      }
    }
  }

  private void endChunk() throws IOException {
    if (written % CHUNK > 0) {
      entry("logic-1-" + (written / CHUNK + 1), Arrays.copyOf(chunk, (int) (written % CHUNK)));
    }
  }

  private void entry(String name, byte[] bytes) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(bytes);
  }
}
