package orrery.rigs.capture;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import orrery.fixtures.protocol.Uart;

/** Writes lines that start high as a value change dump, in microseconds. */
public final class VcdWriter {
  /** How every file that it writes begins. */
  public static final String MARK = "$version Orrery $end";

  private record Change(long micros, int line, boolean high) {}

  private final Writer out;
  private final boolean[] levels;
  private final List<Change> changes = new ArrayList<>();
  private long written;

  /** Writes the header. Notes go there because libsigrok 0.5 stops at a comment further on. */
  public VcdWriter(OutputStream stream, List<String> lines, List<String> notes) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    levels = new boolean[lines.size()];
    Arrays.fill(levels, true);
    out.write(MARK + "\n$comment\n");
    for (String note : notes) {
      out.write("  " + note.replaceAll("[$\\p{Cc}]", "?") + "\n");
    }
    out.write("$end\n$timescale 1 us $end\n$scope module orrery $end\n");
    for (int i = 0; i < lines.size(); i++) {
      out.write("$var wire 1 " + code(i) + " " + lines.get(i) + " $end\n");
    }
    out.write("$upscope $end\n$enddefinitions $end\n#0\n");
    for (int i = 0; i < lines.size(); i++) {
      out.write("1" + code(i) + "\n");
    }
  }

  private static char code(int line) {
    return (char) ('a' + line);
  }

  /** Sets a line at a moment. Changes may come in any order until the next {@link #flush}. */
  void set(int line, long nanos, boolean high) {
    changes.add(new Change(Math.round(nanos / 1e3), line, high));
  }

  /** Draws a byte on a serial line, 8N1, and gives its end. */
  public long frame(int line, long start, int value, int baud) {
    int bits = value << 1 | 1 << 9;
    for (int bit = 0; bit < 10; bit++) {
      set(line, start + Math.round(bit * 1e9 / baud), (bits >> bit & 1) == 1);
    }
    return start + Uart.wireNanos(1, baud);
  }

  /** Writes the changes so far, and the moment up to which the lines are now known. */
  public void flush(long untilNanos) throws IOException {
    changes.sort(Comparator.comparingLong(Change::micros));
    for (Change change : changes) {
      if (levels[change.line()] != change.high()) {
        levels[change.line()] = change.high();
        moveTo(change.micros());
        out.write((change.high() ? "1" : "0") + code(change.line()) + "\n");
      }
    }
    changes.clear();
    moveTo(untilNanos / 1000);
    out.flush();
  }

  private void moveTo(long micros) throws IOException {
    if (micros > written) {
      written = micros;
      out.write("#" + micros + "\n");
    }
  }
}
