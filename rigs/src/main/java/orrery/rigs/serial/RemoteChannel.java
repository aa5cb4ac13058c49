package orrery.rigs.serial;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.rigs.rig.SpeedSupport;

/** What the two kinds of remote port share: the streams, the network's delay and its failures. */
abstract class RemoteChannel implements SerialChannel {
  /** A server gathers bytes before it sends them: ser2net for up to 20 ms. */
  static final Duration SERVER_BUFFERING = Duration.ofMillis(20);

  private static final long HANG_UP_NANOS = 500_000_000;

  final ServerConnection server;
  private final OutputStream out;
  private final PortReader inbox;
  private volatile boolean stalled;

  /** The two directions of a connection, less any framing. */
  record Streams(InputStream in, OutputStream out) {}

  RemoteChannel(ServerConnection server, Streams streams) {
    this.server = server;
    out = streams.out();
    inbox =
        new PortReader(
            server.address().toString(),
            buffer -> {
              try {
                server.acknowledgeAtOnce();
                return streams.in().read(buffer);
              } catch (IOException dropped) {
                return -1;
              }
            });
  }

  /** Agrees on the first speed with the server. If it throws, the connection is closed. */
  final SpeedSupport begin(int baud) {
    try {
      return negotiate(baud);
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  abstract SpeedSupport negotiate(int baud);

  abstract LinkDelays.Network network();

  /** Takes what has come unasked: a server's banner or complaint, or replies to another program. */
  final Bytes takeGreeting() {
    List<Arrival> said = inbox.take(Integer.MAX_VALUE);
    return Bytes.of(said.stream().mapToInt(Arrival::value).toArray());
  }

  final String describe(String kind) {
    return String.format(
        Locale.ROOT,
        "%s over a network, round trip %.1f ms, latency timer unknown",
        kind,
        network().roundTrip().toNanos() / 1e6);
  }

  @Override
  public final PortReader inbox() {
    return inbox;
  }

  @Override
  public final boolean write(byte[] chunk) {
    try {
      out.write(chunk);
      out.flush();
      return true;
    } catch (IOException dropped) {
      return false;
    }
  }

  @Override
  public final LinkDelays delays() {
    return new LinkDelays(Optional.empty(), Optional.of(network()));
  }

  @Override
  public final RigFailure gone() {
    return stalled
        ? stalled()
        : new RigFailure(
            "Lost the connection to %s in the middle of the run. Check the network, the server and its adapter."
                .formatted(server.address()));
  }

  /** It also hangs up, so that bytes which are stuck on the way are the last that the unit gets. */
  @Override
  public final RigFailure stalled() {
    stalled = true;
    server.close();
    return new RigFailure(
        "The server of %s has stopped responding. Check the network and the server."
            .formatted(server.address()));
  }

  @Override
  public final void close() throws InterruptedException {
    try {
      // A server frees its port only after it has hung up, and the next run may want it at once.
      server.sendNoMore();
      inbox.await(Integer.MAX_VALUE, System.nanoTime() + HANG_UP_NANOS);
    } finally {
      inbox.stop(server::close);
    }
  }
}
