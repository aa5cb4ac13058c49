package orrery.rigs.rig;

import java.time.Duration;
import java.util.Optional;

/**
 * What a serial port says of the delays between the host and the wire. A driver can hide a timer,
 * so a measurement still looks for one in the replies.
 *
 * @param latencyTimer the period of the free-running timer on which an adapter hands over replies:
 *     zero if the port is known to have none, and empty if it does not say
 * @param network present if the port is reached over a network
 */
public record LinkDelays(Optional<Duration> latencyTimer, Optional<Network> network) {
  /** A port with nothing between it and the wire. */
  public static final LinkDelays NONE =
      new LinkDelays(Optional.of(Duration.ZERO), Optional.empty());

  /** A port on this computer that says nothing of itself. */
  public static final LinkDelays UNKNOWN = new LinkDelays(Optional.empty(), Optional.empty());

  /** An FTDI adapter's default, and so what to allow for where the timer is not known. */
  public static final Duration USUAL_TIMER = Duration.ofMillis(16);

  /**
   * The way to a port's server and back, without the serial line.
   *
   * @param roundTrip the shortest that was seen
   * @param jitter how much longer it may take, the server's own buffering included
   */
  public record Network(Duration roundTrip, Duration jitter) {
    public Duration longest() {
      return roundTrip.plus(jitter);
    }
  }

  /** The most that the way there and back is expected to add to a reply's time. */
  public Duration longest() {
    return latencyTimer
        .orElse(USUAL_TIMER)
        .plus(network.map(Network::longest).orElse(Duration.ZERO));
  }
}
