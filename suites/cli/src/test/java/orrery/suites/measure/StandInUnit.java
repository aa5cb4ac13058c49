package orrery.suites.measure;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Someone else's LCD2041: it listens on a TCP port, never replies, and keeps its text in a file. It
 * is written from the manual, and uses no class of Orrery's.
 */
final class StandInUnit implements AutoCloseable {
  private static final int COLUMNS = 20;
  private static final int ROWS = 4;

  private final Map<Integer, Integer> parameters =
      new HashMap<>(Map.of(0x47, 2, 0x42, 1, 0x50, 1, 0x56, 1, 0x57, 1, 0x93, 1, 0x99, 1, 0x4E, 9));
  private final char[] cells = " ".repeat(COLUMNS * ROWS).toCharArray();
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final Thread listener = new Thread(this::listen, "stand-in unit");
  private final Path screen;
  private int cursor;

  /**
   * A unit that takes these numbers of parameters for some opcodes, and the manual's for others.
   */
  StandInUnit(Path screen, Map<Integer, Integer> mistakes) throws IOException {
    this.screen = screen;
    parameters.putAll(mistakes);
    show();
    listener.setDaemon(true);
    listener.start();
  }

  String url() {
    return "socket://127.0.0.1:" + server.getLocalPort();
  }

  private void listen() {
    try (Socket host = server.accept()) {
      InputStream in = host.getInputStream();
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (next == 0xFE) {
          int opcode = in.read();
          obey(opcode, in.readNBytes(parameters.getOrDefault(opcode, 0)));
        } else {
          cells[cursor] = next >= ' ' && next < 0x7F ? (char) next : '█';
          cursor = (cursor + 1) % cells.length;
        }
        if (in.available() == 0) {
          show();
        }
      }
    } catch (IOException e) {
      if (!server.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void obey(int opcode, byte[] given) {
    if (opcode == 0x58) {
      Arrays.fill(cells, ' ');
    }
    if (opcode == 0x58 || opcode == 0x48) {
      cursor = 0;
    } else if (opcode == 0x47) {
      cursor = Math.floorMod((given[1] - 1) * COLUMNS + given[0] - 1, cells.length);
    }
  }

  private void show() throws IOException {
    Files.write(
        screen,
        IntStream.range(0, ROWS)
            .mapToObj(row -> new String(cells, row * COLUMNS, COLUMNS))
            .toList());
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
