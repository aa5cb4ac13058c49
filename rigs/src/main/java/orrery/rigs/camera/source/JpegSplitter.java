package orrery.rigs.camera.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Cuts a stream of JPEG files apart, and skips whatever lies between them. It follows the segments'
 * lengths (ITU-T T.81, annex B), since a thumbnail inside a file has start and end markers too.
 */
final class JpegSplitter {
  private static final int START = 0xD8;
  private static final int END = 0xD9;
  private static final int LARGEST = 32 << 20;

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private byte[] file = new byte[1 << 16];
  private int size;

  JpegSplitter(InputStream in) {
    this.in = in;
  }

  /** The next file, as soon as its last byte is there. Throws EOFException at the end. */
  byte[] next() throws IOException {
    boolean started = false;
    while (true) {
      int marker = marker(started);
      if (marker == START) {
        // A frame that was cut off is dropped.
        started = true;
        size = 0;
        keep(0xFF);
        keep(START);
      } else if (started && marker == END) {
        return Arrays.copyOf(file, size);
      } else if (started && marker >= 0xC0 && (marker < 0xD0 || marker > END)) {
        int length = keep(read()) << 8 | keep(read());
        for (int i = 2; i < length; i++) {
          keep(read());
        }
      }
    }
  }

  /** Reads on to the next byte that follows 0xFF. */
  private int marker(boolean keeping) throws IOException {
    int before = 0;
    while (true) {
      int next = keeping ? keep(read()) : read();
      if (before == 0xFF && next != 0xFF) {
        return next;
      }
      before = next;
    }
  }

  private int keep(int value) throws IOException {
    if (size == file.length) {
      if (size >= LARGEST) {
        throw new IOException("a frame is larger than " + (LARGEST >> 20) + " MiB");
      }
      file = Arrays.copyOf(file, 2 * size);
    }
    file[size++] = (byte) value;
    return value;
  }

  private int read() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
      if (limit == 0) {
        throw new EOFException();
      }
    }
    return buffer[position++] & 0xFF;
  }
}
