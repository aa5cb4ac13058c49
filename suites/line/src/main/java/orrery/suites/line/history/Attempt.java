package orrery.suites.line.history;

import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * One unit's one pass through a plan. Text that is not known is empty.
 *
 * @param id unique among all stations, and in order of time
 * @param startedUs microseconds since 1970, UTC
 * @param rig the rig's kind, such as {@code serial} or {@code emulator}
 * @param firmware the unit's answer to the version query, like {@code 0x57}
 * @param marginal whether it was accepted with a figure in a marginal band
 * @param reason in an operator's words, unless it was plainly accepted
 * @param failures the ids of the cases that it failed
 */
public record Attempt(
    String id,
    long startedUs,
    String unit,
    Origin origin,
    String model,
    String rig,
    String plan,
    String planHash,
    String firmware,
    Outcome verdict,
    boolean marginal,
    String reason,
    long durationMs,
    List<String> failures,
    List<MeasuredValue> figures) {
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Where a unit was tested, by whom, and in which lot. */
  public record Origin(String station, String slot, String operator, String lot) {}

  /** An id for an attempt that started then. */
  public static String newId(long startedUs) {
    return String.format(Locale.ROOT, "%014x%016x", startedUs, RANDOM.nextLong());
  }

  /** The verdict first, then the unit and why, on one line. */
  public String line() {
    String line = "%s %s (%s, plan %s, %s ms)".formatted(verdict, unit, model, plan, durationMs);
    return reason.isEmpty() ? line : line + ": " + reason;
  }

  /** When it started, in ISO 8601 to the second, UTC. */
  public String started() {
    return Instant.ofEpochSecond(startedUs / 1_000_000).toString();
  }
}
