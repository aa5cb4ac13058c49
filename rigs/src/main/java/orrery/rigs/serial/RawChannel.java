package orrery.rigs.serial;

import java.io.IOException;
import java.time.Duration;
import org.apache.commons.net.telnet.TelnetCommand;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SpeedSupport;

/** {@code socket://}: the line's bytes and nothing else, at the one speed that the server has. */
final class RawChannel extends RemoteChannel {
  // For the server to open its port, and to say so if it cannot.
  private static final Duration GREETING = Duration.ofMillis(100);

  private final int onlyBaud;

  RawChannel(ServerConnection server, int onlyBaud) {
    super(server, streams(server));
    this.onlyBaud = onlyBaud;
  }

  private static Streams streams(ServerConnection server) {
    try {
      return new Streams(server.socket().getInputStream(), server.socket().getOutputStream());
    } catch (IOException e) {
      throw server.turnedAway();
    }
  }

  @Override
  SpeedSupport negotiate(int baud) {
    inbox().await(Integer.MAX_VALUE, after(GREETING.plus(network().longest())));
    Bytes greeting = takeGreeting();
    if (greeting.size() >= 3
        && greeting.get(0) == TelnetCommand.IAC
        && greeting.get(1) >= TelnetCommand.WILL
        && greeting.get(1) <= TelnetCommand.DONT) {
      throw new RigFailure(
          "%s speaks Telnet, which would garble the unit's bytes. Name it as rfc2217://%s."
              .formatted(server.address(), server.address().server()));
    }
    if (inbox().lost()) {
      throw server.turnedAway(greeting);
    }
    return apply(baud);
  }

  // The handshake is the only round trip that can be timed, so as much again is allowed.
  @Override
  LinkDelays.Network network() {
    return new LinkDelays.Network(server.handshake(), server.handshake().plus(SERVER_BUFFERING));
  }

  @Override
  public String describe() {
    return describe("raw TCP port, taken to be at " + onlyBaud + " baud,");
  }

  @Override
  public void catchUp(int wanted, boolean waited) {
    if (waited) {
      inbox().await(wanted, after(network().longest()));
    }
  }

  private static long after(Duration wait) {
    return System.nanoTime() + wait.toNanos();
  }

  @Override
  public SpeedSupport apply(int baud) {
    return baud == onlyBaud
        ? SpeedSupport.SHOWN
        : SpeedSupport.lacking("a socket:// port cannot change from its " + onlyBaud + " baud");
  }

  @Override
  public boolean awaitHeldBytes() {
    return false;
  }
}
