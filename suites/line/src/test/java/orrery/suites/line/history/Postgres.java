package orrery.suites.line.history;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import orrery.fixtures.OutsidePrograms;

/** A PostgreSQL server of a test's own: Debian's binaries, on loopback, in a temporary folder. */
public final class Postgres implements AutoCloseable {
  public static final String PASSWORD = "s3cret+of-the-line";
  // The server refuses to run as root.
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path bin;
  private final Path folder;
  private final int port;

  public Postgres() throws IOException {
    File[] versions =
        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    String[] folders = Arrays.stream(versions).map(each -> each + "/bin").toArray(String[]::new);
    bin = OutsidePrograms.program("initdb", folders).toRealPath().getParent();
    folder = Files.createTempDirectory("orrery-postgres");
    Files.writeString(folder.resolve("password"), PASSWORD);
    if (ROOT) {
      run(List.of("chown", "-R", "postgres", folder.toString()));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    tool("initdb -D data -U line -A scram-sha-256 --pwfile password -E UTF8 --locale C --no-sync");
    Files.writeString(
        folder.resolve("data/postgresql.conf"),
        "listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\nport = " + port + "\n",
        StandardOpenOption.APPEND);
    start();
  }

  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=line&password=" + PASSWORD;
  }

  public void start() throws IOException {
    tool("pg_ctl -D data -l log -w start");
  }

  /** Stops it as a crash would, with connections and transactions open. */
  public void crash() throws IOException {
    tool("pg_ctl -D data -m immediate -w stop");
  }

  @Override
  public void close() throws IOException {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      crash();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    }
  }

  private void tool(String line) throws IOException {
    List<String> command = new ArrayList<>(List.of(line.split(" ")));
    command.set(0, bin.resolve(command.get(0)).toString());
    if (ROOT) {
      command.addAll(
          0, List.of(OutsidePrograms.program("runuser").toString(), "-u", "postgres", "--"));
    }
    run(command);
  }

  private void run(List<String> command) throws IOException {
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command + " failed: " + Files.readString(output));
    }
  }
}
