package orrery.reports.record;

import java.util.List;
import orrery.fixtures.input.Spelling;

/**
 * One entry of a case's transcript.
 *
 * @param atUs since the case began
 * @param bytes in hex, like {@code FE 37}; empty for an event
 * @param meaning the bytes decoded, or the event
 * @param byteUs each byte's own time since {@code atUs}; none for bytes sent back to back on a
 *     serial line, which follow each other at {@code baud}
 * @param baud the host's speed, or 0 on I²C
 */
public record Traffic(
    long atUs, Kind kind, String bytes, String meaning, List<Long> byteUs, int baud) {
  /** The event after the unit has been prepared, and before a case's own first step. */
  public static final String BEGINS = "the case begins";

  /** The event after a case's own last step, and before the unit is put back. */
  public static final String ENDS = "the case ends";

  /** Which way the bytes went, or that something else happened, such as a power cycle. */
  public enum Kind {
    SENT,
    RECEIVED,
    EVENT;

    @Override
    public String toString() {
      return Spelling.of(this);
    }
  }
}
