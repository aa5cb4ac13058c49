package orrery.rigs.rig;

import java.util.List;
import orrery.fixtures.protocol.Bytes;

/** A serial line, 8N1. */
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
   * @return false, with nothing changed, if this port cannot run at that speed
   */
  boolean setBaud(int baud);
}
