package orrery.rigs.serial;

import java.util.List;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SpeedSupport;

/** The way to a serial line: a driver of this computer, or a server. Its calls may block. */
interface SerialChannel {
  /** What the port is, for the head of a report. */
  String describe();

  PortReader inbox();

  /** Hands bytes over; false if the port has gone. */
  boolean write(byte[] chunk);

  /**
   * Lets bytes that were in time reach the inbox, when a read has come up short.
   *
   * @param wanted how many the inbox should hold
   * @param waited false for a read that only drains
   */
  void catchUp(int wanted, boolean waited);

  /** Asks for a speed, and says what came of it. After a lacking one, the speed is anything. */
  SpeedSupport apply(int baud);

  /** Waits for bytes that should have been sent by now; true if some had been held up. */
  boolean awaitHeldBytes();

  /** Waits until the transmitter is empty; false at once if the port cannot tell. */
  default boolean awaitEmpty(long lastWriteNanos) {
    return false;
  }

  LinkDelays delays();

  default List<String> otherUsers() {
    return List.of();
  }

  /** What to say when the port has gone. */
  RigFailure gone();

  /** What to say when the port has stopped taking bytes. */
  RigFailure stalled();

  /** Ends the reader and closes the port. What has not been sent is lost. */
  void close() throws InterruptedException;
}
