package orrery.rigs.rig;

import java.util.List;

/** A logic analyser on the lines of a rig's link. */
public interface Analyser {
  /**
   * Captures the lines while the steps run. Starting and stopping can take seconds each, so one
   * capture should hold many trials. Throws {@link RigFailure} if no capture comes of it.
   */
  Trace record(Runnable steps);

  /** What was on the wire. Times are nanoseconds on the analyser's clock, not the rig's. */
  interface Trace {
    /** The time between two samples, by which any time may be late. */
    long sampleNanos();

    /** The data bytes on an I²C bus, and one entry for each address that was refused. */
    List<BusByte> bus();

    /** What the host sent on a serial line from a moment on, read at one speed. */
    List<SentByte> sent(int baud, long fromNanos);
  }

  /**
   * A byte on an I²C bus.
   *
   * @param address its transaction's address byte, with the read bit
   * @param value -1 if the address was refused
   * @param gapNanos from the STOP before it to its START if it opens a transaction, otherwise from
   *     the end of the last acknowledgement to its first clock; -1 if the capture began later
   */
  record BusByte(int address, int value, boolean opensTransaction, long gapNanos) {}

  /** A frame on a serial line, from the edge of its start bit to the end of its stop bit. */
  record SentByte(int value, long startNanos, long endNanos) {}
}
