package orrery.rigs.capture;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** A value change dump (IEEE 1364), as sigrok, analysers' own software and simulators write it. */
final class VcdDump implements CaptureFormat {
  private static final double FINEST = 1e9;
  private static final Set<String> WRAPPERS =
      Set.of("$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end");

  private final Path path;
  private final VcdHeader header;

  VcdDump(Path path) throws IOException {
    this.path = path;
    try (TextPieces words = new TextPieces(path)) {
      header = new VcdHeader(words);
    }
  }

  @Override
  public List<Channel> channels() {
    return header.channels;
  }

  @Override
  public double ticksPerSecond() {
    return isSampled() ? header.sampleRate : Math.min(header.unitsPerSecond, FINEST);
  }

  /** With the samples of sigrok's capture recovered, the file decodes exactly as that does. */
  @Override
  public boolean isSampled() {
    return header.sampleRate > 0 && header.sampleRate <= header.unitsPerSecond;
  }

  @Override
  public long scan(int[] sources, LevelSink sink) throws IOException {
    try (TextPieces words = new TextPieces(path)) {
      new VcdHeader(words);
      return new Changes(words, sources, sink).read();
    }
  }

  /** One pass over the part after the declarations. */
  private final class Changes {
    private final TextPieces words;
    private final ChangeMerger merger;
    private final byte[][] codes;
    private final int[] places;
    private final double ticksPerUnit = ticksPerSecond() / header.unitsPerSecond;
    private final double latest = LATEST / 1e9 * header.unitsPerSecond;
    private long time;

    Changes(TextPieces words, int[] sources, LevelSink sink) {
      this.words = words;
      merger = new ChangeMerger(sources.length, sink);
      codes = new byte[sources.length][];
      Arrays.setAll(
          codes, i -> header.bits.get(sources[i]).code().getBytes(StandardCharsets.UTF_8));
      places = Arrays.stream(sources).map(source -> header.bits.get(source).place()).toArray();
    }

    long read() throws IOException {
      boolean timed = false;
      while (words.nextWord()) {
        int first = words.at(0);
        if (first == '#') {
          timed = true;
          if (!merger.moveTo(nextTick())) {
            return OPEN_END;
          }
        } else if (first == '$') {
          if (!WRAPPERS.contains(words.text())) {
            VcdHeader.untilEnd(words);
          }
        } else {
          // Values that come before any time are those at time 0.
          timed = timed || merger.moveTo(0);
          change(first);
        }
      }
      return merger.finish();
    }

    private long nextTick() throws Damaged {
      long next = 0;
      boolean sound = words.length() > 1;
      for (int i = 1; i < words.length() && sound; i++) {
        int digit = words.at(i) - '0';
        sound = digit >= 0 && digit <= 9 && next < Long.MAX_VALUE / 10;
        next = 10 * next + digit;
      }
      if (!sound || next > latest) {
        throw words.damaged(words.quoted() + " is not a time that a capture can hold.");
      } else if (next < time) {
        throw words.damaged("the time " + words.quoted() + " is earlier than the one before it.");
      }
      time = next;
      return ticksPerUnit == 1 ? next : Math.round(next * ticksPerUnit);
    }

    private void change(int first) throws IOException {
      if (words.length() > 1 && "01xzXZhHlLuUwW-".indexOf(first) >= 0) {
        for (int i = 0; i < codes.length; i++) {
          if (words.restIs(1, codes[i])) {
            merger.set(i, isHigh(first));
          }
        }
      } else if ("bBrRsS01".indexOf(first) >= 0) {
        changeWithCodeApart(first);
      } else {
        throw words.damaged(words.quoted() + " is neither a time nor a change of value.");
      }
    }

    private void changeWithCodeApart(int first) throws IOException {
      byte[] value = words.bytes();
      if (!words.nextWord()) {
        throw words.damaged("the file ends in the middle of a change of value.");
      }
      int from = first == 'b' || first == 'B' ? 1 : 0;
      for (int i = 0; i < codes.length; i++) {
        if (words.restIs(0, codes[i]) && value.length > from) {
          int at = value.length - 1 - places[i];
          // A short vector is filled from the left with 0, or with its first digit if that is x or
          // z.
          merger.set(i, at >= from ? isHigh(value[at]) : value[from] != '1' && isHigh(value[from]));
        }
      }
    }

    /** A line that nothing is known to drive is high: both kinds of link idle there. */
    private boolean isHigh(int value) {
      return value != '0' && value != 'l' && value != 'L';
    }
  }
}
