package orrery.rigs.serial;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketOption;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import jdk.net.ExtendedSocketOptions;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.RigFailure;

/** A TCP connection to a port's server, set up to pass single bytes without delay. */
final class ServerConnection {
  /** How long a name server or a port's server may take over any one thing. */
  static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final int MOST_QUOTED = 200;

  private final RemoteAddress address;
  private final Socket socket;
  private Duration handshake = Duration.ZERO;

  /** Connects, or throws a {@link RigFailure} that says why not. */
  ServerConnection(RemoteAddress address) {
    this.address = address;
    socket = connect(resolve());
  }

  // On another thread, because a look-up cannot be timed out.
  private InetAddress[] resolve() {
    FutureTask<InetAddress[]> lookUp =
        new FutureTask<>(() -> InetAddress.getAllByName(address.host()));
    Thread thread = new Thread(lookUp, "look up " + address.host());
    thread.setDaemon(true);
    thread.start();
    try {
      return lookUp.get(PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new RigFailure(
          "Cannot find the host of %s. Check its name and the network.".formatted(address), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RigFailure("The run was interrupted.", e);
    }
  }

  // A name often has an IPv6 and an IPv4 address, and a server listens on only one.
  private Socket connect(InetAddress[] hosts) {
    IOException last = new ConnectException();
    for (InetAddress host : hosts) {
      Socket attempt = new Socket(Proxy.NO_PROXY);
      try {
        attempt.setTcpNoDelay(true);
        attempt.setKeepAlive(true);
        setIfOffered(attempt, ExtendedSocketOptions.TCP_KEEPIDLE, 1);
        setIfOffered(attempt, ExtendedSocketOptions.TCP_KEEPINTERVAL, 1);
        setIfOffered(attempt, ExtendedSocketOptions.TCP_KEEPCOUNT, (int) PATIENCE.toSeconds());
        InetSocketAddress server = new InetSocketAddress(host, address.port());
        long start = System.nanoTime();
        attempt.connect(server, (int) Math.max(1000, PATIENCE.toMillis() / hosts.length));
        handshake = Duration.ofNanos(System.nanoTime() - start);
        return attempt;
      } catch (IOException e) {
        close(attempt);
        last = e;
      }
    }
    throw new RigFailure(
        last instanceof SocketTimeoutException
            ? "%s did not answer within %s s. Check the host, the network and any firewall."
                .formatted(address, PATIENCE.toSeconds())
            : "Cannot connect to %s: %s. Check that the server is running and listens on that port."
                .formatted(address, last.getMessage()),
        last);
  }

  private static <T> void setIfOffered(Socket socket, SocketOption<T> option, T value)
      throws IOException {
    if (socket.supportedOptions().contains(option)) {
      socket.setOption(option, value);
    }
  }

  /** A server that waits for an acknowledgement before it sends more would otherwise wait 40 ms. */
  void acknowledgeAtOnce() throws IOException {
    setIfOffered(socket, ExtendedSocketOptions.TCP_QUICKACK, true);
  }

  RemoteAddress address() {
    return address;
  }

  Socket socket() {
    return socket;
  }

  /** How long connecting took, which is one round trip. */
  Duration handshake() {
    return handshake;
  }

  /** The server's numeric address and port, the same by whatever name it was reached. */
  String peer() {
    return socket.getInetAddress().getHostAddress() + ":" + socket.getPort();
  }

  /** What to say of a server that hung up before anything was sent to the unit. */
  RigFailure turnedAway(Bytes greeting) {
    String said = printable(greeting);
    return new RigFailure(
        "%s closed the connection%s. Its port may be in use, or its adapter unplugged."
            .formatted(address, said.isEmpty() ? "" : ", saying \"" + said + "\""));
  }

  /** As {@link #turnedAway(Bytes)}, when nothing has been read yet. It closes the connection. */
  RigFailure turnedAway() {
    try (socket) {
      InputStream in = socket.getInputStream();
      return turnedAway(Bytes.copyOf(in.readNBytes(in.available())));
    } catch (IOException nothingLeft) {
      return turnedAway(Bytes.EMPTY);
    }
  }

  /** The start of what a server said, fit to be shown. */
  static String printable(Bytes text) {
    return text.stream()
        .limit(MOST_QUOTED)
        .mapToObj(each -> each >= ' ' && each <= '~' ? Character.toString(each) : " ")
        .collect(Collectors.joining())
        .strip();
  }

  void sendNoMore() {
    try {
      socket.shutdownOutput();
    } catch (IOException alreadyBroken) {
      close();
    }
  }

  void close() {
    close(socket);
  }

  private static void close(Socket socket) {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // Nothing more was going to be sent on it.
    }
  }
}
