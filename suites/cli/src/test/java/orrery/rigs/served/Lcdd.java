package orrery.rigs.served;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import orrery.fixtures.OutsidePrograms;

/** LCDproc's server on loopback, driving one port, and one client of it. */
final class Lcdd implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private final Process server;
  private Socket client;
  private BufferedReader answers;

  Lcdd(Path folder, String driver, Path device, String settings) throws IOException {
    String program = OutsidePrograms.program("LCDd").toString();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    String configuration =
        """
        [server]
        DriverPath=%s/
        Driver=%s
        Bind=%s
        Port=%s
        User=%s
        ServerScreen=blank
        Heartbeat=off
        [%s]
        Device=%s
        Speed=19200
        %s
        """
            .formatted(
                drivers(),
                driver,
                LOOPBACK.getHostAddress(),
                port,
                System.getProperty("user.name"),
                driver,
                device,
                settings);
    Path file = Files.writeString(folder.resolve("LCDd.conf"), configuration);
    Path log = folder.resolve("LCDd.log");
    server =
        new ProcessBuilder(program, "-f", "-c", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      client =
          ServedEmulator.soon()
              .failFast(() -> !server.isAlive())
              .ignoreExceptions()
              .until(() -> new Socket(LOOPBACK, port), Socket::isConnected);
      client.setSoTimeout(60_000);
      answers =
          new BufferedReader(
              new InputStreamReader(client.getInputStream(), StandardCharsets.US_ASCII));
      say("hello");
      hear("connect");
    } catch (IOException | RuntimeException e) {
      close();
      throw new AssertionError(Files.readString(log), e);
    }
  }

  private static Path drivers() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("/usr/lib"))) {
      return Stream.concat(folders, Stream.of(Path.of("/usr/lib"), Path.of("/usr/lib64")))
          .map(folder -> folder.resolve("lcdproc"))
          .filter(folder -> Files.exists(folder.resolve("MtxOrb.so")))
          .findFirst()
          .orElseThrow();
    }
  }

  /** Puts text on a screen of the client's own, in front. */
  void show(int column, int row, String text) throws IOException {
    order("screen_add s");
    order("screen_set s -priority foreground -heartbeat off");
    order("widget_add s w string");
    order("widget_set s w " + column + " " + row + " \"" + text + "\"");
  }

  void order(String line) throws IOException {
    say(line);
    hear("success");
  }

  /** The next line that starts with this word. */
  String hear(String word) throws IOException {
    for (String line = answers.readLine(); line != null; line = answers.readLine()) {
      if (line.startsWith(word)) {
        return line;
      }
      if (line.startsWith("huh?")) {
        throw new AssertionError("LCDd said: " + line);
      }
    }
    throw new AssertionError("LCDd hung up");
  }

  private void say(String line) throws IOException {
    client.getOutputStream().write((line + "\n").getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public void close() throws IOException {
    server.destroyForcibly().onExit().join();
    if (client != null) {
      client.close();
    }
  }
}
