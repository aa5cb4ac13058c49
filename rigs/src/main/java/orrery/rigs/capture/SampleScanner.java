package orrery.rigs.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import orrery.rigs.capture.CaptureFormat.LevelSink;

/**
 * Finds the changes of some channels in raw samples. Nearly all samples repeat the one before, so
 * it passes over them eight bytes at a time, with the other channels masked out.
 */
final class SampleScanner {
  private static final int ROOM = 1 << 16;

  private final int unitSize;
  private final int[] bits;
  private final LevelSink sink;
  private final byte[] bytes;
  private final long[] words;
  private final LongBuffer asWords;
  // Eight samples fill unitSize words exactly, so the masks repeat after that many.
  private final long[] masks;
  private final long[][] unchanged;
  private int filled;
  private int levels = -1;
  private long samples;

  SampleScanner(int unitSize, int[] bits, LevelSink sink) {
    this.unitSize = unitSize;
    this.bits = bits.clone();
    this.sink = sink;
    words = new long[ROOM / (8 * unitSize) * unitSize];
    bytes = new byte[8 * words.length];
    asWords = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    unchanged = new long[1 << bits.length][];
    Arrays.setAll(unchanged, this::eightSamples);
    masks = unchanged[unchanged.length - 1];
  }

  private long[] eightSamples(int wanted) {
    long[] pattern = new long[unitSize];
    for (int sample = 0; sample < 8; sample++) {
      for (int i = 0; i < bits.length; i++) {
        int at = 8 * unitSize * sample + bits[i];
        pattern[at / 64] |= (long) (wanted >> i & 1) << (at % 64);
      }
    }
    return pattern;
  }

  long samples() {
    return samples;
  }

  /** Reads a stream to its end, which may lie inside a sample. False if the sink has had enough. */
  boolean read(InputStream in) throws IOException {
    for (int got; (got = in.readNBytes(bytes, filled, bytes.length - filled)) > 0; ) {
      filled += got;
      int count = filled / unitSize;
      if (!scan(count)) {
        return false;
      }
      samples += count;
      filled -= count * unitSize;
      System.arraycopy(bytes, count * unitSize, bytes, 0, filled);
    }
    return true;
  }

  private boolean scan(int count) {
    int groups = count / 8;
    asWords.get(0, words, 0, groups * unitSize);
    for (int group = 0; 8 * group < count; group++) {
      group = levels < 0 ? group : firstChanged(group, groups);
      for (int sample = 8 * group; sample < Math.min(count, 8 * group + 8); sample++) {
        int now = levelsOf(sample);
        if (now != levels && !sink.accept(samples + sample, now)) {
          return false;
        }
        levels = now;
      }
    }
    return true;
  }

  private int firstChanged(int group, int groups) {
    long[] all = words;
    long[] same = unchanged[levels];
    int end = groups * unitSize;
    int word = group * unitSize;
    if (Long.BYTES % unitSize == 0) {
      long mask = masks[0];
      long value = same[0];
      while (word < end && (all[word] & mask) == value) {
        word++;
      }
    } else {
      for (int i = 0; word < end && (all[word] & masks[i]) == same[i]; word++) {
        i = i + 1 == unitSize ? 0 : i + 1;
      }
    }
    return word / unitSize;
  }

  private int levelsOf(int sample) {
    int found = 0;
    for (int i = 0; i < bits.length; i++) {
      found |= (bytes[sample * unitSize + (bits[i] >> 3)] >> (bits[i] & 7) & 1) << i;
    }
    return found;
  }
}
