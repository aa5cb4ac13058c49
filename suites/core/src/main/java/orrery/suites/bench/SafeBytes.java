package orrery.suites.bench;

import java.time.Duration;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Hazard;
import orrery.suites.guard.Garbling;

/**
 * What can be sent to a unit whose speed or place in a command is unknown.
 *
 * <p>No UART, at any speed, makes a harmful opcode of a run of {@link #filler} or of one {@link
 * #PROBE}, provided that the line rests for {@link #REST} after each. Without the rest it does: two
 * probes back to back, heard a fifth too slowly, hold a data lock command. Runs of 0x00 or of
 * blanks are not safe either.
 */
public final class SafeBytes {
  /** The query that every model answers, with its type. */
  public static final Bytes PROBE = Garbling.PROBE;

  /** One frame at the lowest speed that a unit can be set to, 977 baud. */
  public static final Duration REST = Duration.ofMillis(11);

  /** Enough filler to end the longest volatile command, {@code define-char}, after its prefix. */
  public static final int HALF_COMMAND = 10;

  private SafeBytes() {}

  /** Bytes that are no opcode and no upload's confirmation. Those left over are printed. */
  public static Bytes filler(int count) {
    return Bytes.of(Garbling.FILLER).repeat(count);
  }

  /** Whether none of these bytes, after any earlier prefix, starts more than a volatile command. */
  public static boolean harmless(Bytes bytes, CommandTable commands) {
    return bytes.stream()
        .mapToObj(commands::withOpcode)
        .flatMap(Optional::stream)
        .allMatch(command -> command.hazard() == Hazard.VOLATILE);
  }
}
