package orrery.rigs.rig;

import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;

/** The master of an I²C bus. It keeps the gaps it is given, and never retries. */
public non-sealed interface I2cLink extends Link {
  /** What became of one byte. */
  enum Ack {
    ACK,
    /** The module refused this byte. */
    NAK,
    /** Nothing acknowledged the address, or the bus cannot say which of the two was refused. */
    NO_ANSWER
  }

  /**
   * One data byte on the bus.
   *
   * @param gapNanos the pause that was achieved before it, or before its transaction if it opens
   *     one
   * @param nanos when it ended
   */
  record Beat(int value, Ack ack, boolean opensTransaction, long gapNanos, long nanos) {}

  /**
   * Whether it can pause inside a transaction and see each acknowledgement. If not, as on a kernel
   * bus, each byte is a transaction of its own, after the longest of the gaps that apply to it.
   */
  boolean pausesInsideTransactions();

  /** Writes bytes, in one transaction if it can. It stops after the first that is refused. */
  List<Beat> write(I2cAddress address, Bytes bytes, Gaps gaps);

  /**
   * Reads bytes, in one transaction if it can. A refused address ends it with {@code NO_ANSWER}.
   */
  List<Beat> read(I2cAddress address, int count, Gaps gaps);

  /** Whether anything acknowledges a write to this address. No data byte is sent. */
  boolean probe(I2cAddress address);
}
