package orrery.rigs.capture;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import orrery.rigs.capture.CaptureFormat.Damaged;

/** Reads a large text file a word or a line at a time, and makes no string of it unless asked. */
final class TextPieces implements Closeable {
  private static final int LONGEST = 1 << 20;
  private static final int MOST_QUOTED = 40;

  private static final int BLOCK = 1 << 16;

  private final InputStream in;
  private final @Nullable Reader wide;
  private byte[] buffer = new byte[BLOCK];
  private byte[] piece = new byte[256];
  private int length;
  private int at;
  private int end;
  private long line = 1;
  private long pieceLine = 1;

  TextPieces(Path path) throws IOException {
    in = new BufferedInputStream(Files.newInputStream(path));
    in.mark(3);
    byte[] start = in.readNBytes(3);
    if (!new String(start, StandardCharsets.UTF_8).equals("\uFEFF")) {
      in.reset();
    }
    Charset charset = charsetOf(start);
    wide = charset.equals(StandardCharsets.UTF_8) ? null : new InputStreamReader(in, charset);
  }

  /** Windows PowerShell saves what a command prints as UTF-16, with a byte-order mark. */
  static Charset charsetOf(byte[] start) {
    boolean marked = start.length > 1 && (start[0] & 0xFF) + (start[1] & 0xFF) == 0xFE + 0xFF;
    return marked ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
  }

  /** Moves to the next word; false at the end of the file. */
  boolean nextWord() throws IOException {
    return next(' ');
  }

  /** Moves to the next line that is not blank; false at the end of the file. */
  boolean nextLine() throws IOException {
    return next('\n');
  }

  private boolean next(char separator) throws IOException {
    length = 0;
    while (at < end || fill()) {
      int each = buffer[at++] & 0xFF;
      if (each > ' ' || (separator == '\n' && length > 0 && each != '\n' && each != '\r')) {
        if (length == piece.length) {
          grow();
        }
        pieceLine = line;
        piece[length++] = (byte) each;
      } else {
        line += each == '\n' ? 1 : 0;
        if (length > 0) {
          return true;
        }
      }
    }
    return length > 0;
  }

  private boolean fill() throws IOException {
    at = 0;
    if (wide == null) {
      end = in.readNBytes(buffer, 0, buffer.length);
    } else {
      char[] block = new char[BLOCK];
      int count = Math.max(0, wide.read(block));
      buffer = new String(block, 0, count).getBytes(StandardCharsets.UTF_8);
      end = buffer.length;
    }
    return end > 0;
  }

  private void grow() throws Damaged {
    if (length >= LONGEST) {
      throw damaged("a word or a line of over a megabyte cannot be part of a capture.");
    }
    piece = Arrays.copyOf(piece, 2 * length);
  }

  int length() {
    return length;
  }

  int at(int index) {
    return piece[index] & 0xFF;
  }

  /** Whether the piece, from an index on, is these bytes. */
  boolean restIs(int from, byte[] bytes) {
    return length - from == bytes.length
        && piece[from] == bytes[0]
        && Arrays.equals(piece, from, length, bytes, 0, bytes.length);
  }

  byte[] bytes() {
    return Arrays.copyOf(piece, length);
  }

  String text() {
    return text(0, length);
  }

  String text(int from, int to) {
    return new String(piece, from, to - from, StandardCharsets.UTF_8);
  }

  /** The start of the piece in quotes, for a message. */
  String quoted() {
    return "\"" + text(0, Math.min(length, MOST_QUOTED)) + (length > MOST_QUOTED ? "...\"" : "\"");
  }

  Damaged damaged(String cause) {
    return new Damaged("line " + pieceLine + ": " + cause);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
