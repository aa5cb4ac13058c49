package orrery.rigs.serial;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import orrery.fixtures.OutsidePrograms;

/** Debian's ser2net, offering one device on the loopback interface. */
public final class Ser2net implements AutoCloseable {
  private final String scheme;
  private final int port;
  private final Process process;

  private Ser2net(String scheme, String accepter, Path device, Path folder) throws IOException {
    String program = OutsidePrograms.program("ser2net").toString();
    this.scheme = scheme;
    port = freePort();
    Path config =
        Files.writeString(
            Files.createTempFile(folder, "ser2net", ".yaml"),
            """
            connection: &unit
              accepter: %s,127.0.0.1,%s
              connector: serialdev,%s,19200n81,local
            """
                .formatted(accepter, port, device));
    process =
        new ProcessBuilder(program, "-n", "-u", "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("ser2net.log").toFile())
            .start();
    // A connection would take the port, so the kernel's table is watched instead.
    String listening = "0100007F:%04X 00000000:0000 0A".formatted(port);
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(30))
        .until(() -> Files.readString(Path.of("/proc/net/tcp")).contains(listening));
  }

  public static Ser2net rfc2217(Path device, Path folder) throws IOException {
    return new Ser2net("rfc2217", "telnet(rfc2217),tcp", device, folder);
  }

  /** A raw port, at 19,200 baud. */
  public static Ser2net raw(Path device, Path folder) throws IOException {
    return new Ser2net("socket", "tcp", device, folder);
  }

  private static int freePort() throws IOException {
    try (ServerSocket any = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return any.getLocalPort();
    }
  }

  public int port() {
    return port;
  }

  /** What {@code --port} takes. */
  public String url() {
    return scheme + "://127.0.0.1:" + port;
  }

  public long pid() {
    return process.pid();
  }

  /** Stops the server where it is, with its connections open. */
  public void freeze() throws IOException {
    new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()).start().onExit().join();
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
