package orrery.rigs.capture;

import orrery.fixtures.input.Spelling;

/**
 * Something decoded from a capture. Times are nanoseconds on the capture's clock. The start and the
 * end are those that sigrok's decoders give, which leave out start, stop and acknowledgement bits.
 */
public sealed interface CaptureEvent {
  /** What happened. {@code TX} is towards the module. */
  enum Kind {
    START,
    STOP,
    ADDRESS,
    WRITE,
    READ,
    TX,
    RX;

    private final String word = Spelling.of(this);

    @Override
    public String toString() {
      return word;
    }
  }

  /** The ninth bit of an I²C byte. */
  enum Answer {
    ACK,
    NAK,
    /** The capture or the transaction ended before it. */
    NONE
  }

  Kind kind();

  long start();

  long end();

  /** When the whole of it began on the wire. */
  long from();

  /** When the whole of it was over. */
  long to();

  /** A START, a repeated START or a STOP. */
  record Condition(Kind kind, long start) implements CaptureEvent {
    @Override
    public long end() {
      return start;
    }

    @Override
    public long from() {
      return start;
    }

    @Override
    public long to() {
      return start;
    }
  }

  /**
   * An address with its read bit, or a data byte.
   *
   * @param to the fall of the acknowledgement's clock
   * @param gap as {@link orrery.rigs.rig.Analyser.BusByte#gapNanos}, but for an address the time
   *     before its START; for the first data byte, the time since the address
   * @param period of the clock, apart from any that was stretched
   * @param stretch by how much the longest clock of the nine was longer
   */
  record BusWord(
      Kind kind,
      long start,
      long end,
      long to,
      int value,
      Answer answer,
      long gap,
      double period,
      long stretch)
      implements CaptureEvent {
    @Override
    public long from() {
      return start;
    }
  }

  /**
   * A byte on a serial line.
   *
   * @param baud the speed at which it was read
   * @param framingError whether its stop bit was low
   */
  record Frame(
      Kind kind,
      long start,
      long end,
      long from,
      long to,
      int value,
      int baud,
      boolean framingError,
      Edges edges)
      implements CaptureEvent {
    boolean isClean() {
      return !framingError && edges.stray() == 0;
    }
  }

  /**
   * How the edges inside a frame, after its first, lie on the bit boundaries.
   *
   * @param bits how many bits lie between the first edge and the last that fits and falls, or if
   *     none falls, rises. Falling edges are preferred since a line may rise slowly.
   * @param nanos how long those bits took
   */
  record Edges(int fitting, int stray, int bits, double nanos) {}
}
