package orrery.rigs.rig;

import java.util.List;
import java.util.OptionalLong;
import orrery.fixtures.protocol.Bytes;

/** A serial line, 8N1. The defaults claim nothing, so a wrapper must pass each of them on. */
public non-sealed interface SerialLink extends Link {
  /** A byte from the module, and when the host had it. */
  record Arrival(int value, long nanos) {}

  /** Queues bytes to go out back to back after any that are still going, and returns at once. */
  void write(Bytes bytes);

  /** When the last byte written will have left the host, or did. */
  long sentAt();

  /** Reads until it has {@code most} bytes or the deadline passes. A past deadline only drains. */
  List<Arrival> read(int most, long deadlineNanos);

  int baud();

  /**
   * Changes the host's speed once all that was written has left at the old one.
   *
   * @return false, with nothing changed, if this port refuses that speed or would run at another
   */
  boolean setBaud(int baud);

  /**
   * Whether this port has a speed. It sends nothing, and leaves the port at the speed it had. The
   * first call for a speed may wait for what was written, and lose a byte that is arriving.
   */
  default SpeedSupport support(int baud) {
    return SpeedSupport.ifClassic(baud, "this port cannot show that it runs at " + baud + " baud");
  }

  /** What is known so far of the delays on the way. */
  default LinkDelays delays() {
    return LinkDelays.UNKNOWN;
  }

  /**
   * Waits until the last byte written has left, on a port that can tell. A {@link #setBaud} that
   * follows then changes the speed at once, without the margin that it otherwise leaves.
   *
   * @return a moment by which the byte had left, no earlier than {@link #sentAt}; empty if this
   *     port cannot tell
   */
  default OptionalLong awaitSent() {
    return OptionalLong.empty();
  }

  /**
   * Waits until all that was written has crossed the network, if one lies between. It is a rig
   * fault if the far end can be asked and does not answer.
   */
  default void awaitDelivered() {}

  /** Other processes seen to have this port open, each as "minicom (process 4242)". */
  default List<String> otherUsers() {
    return List.of();
  }
}
