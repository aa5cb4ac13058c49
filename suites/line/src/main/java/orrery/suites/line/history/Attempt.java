package orrery.suites.line.history;

import java.security.SecureRandom;
import java.text.Normalizer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
    List<MeasuredValue> figures,
    AttemptDetails details) {
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Where a unit was tested, by whom, and in which lot. */
  public record Origin(String station, String slot, String operator, String lot) {}

  /** An id for something that happened then. */
  public static String newId(long startedUs) {
    return String.format(Locale.ROOT, "%014x%016x", startedUs, RANDOM.nextLong());
  }

  /** The history's form of a time: microseconds since 1970. */
  public static long micros(Instant time) {
    return ChronoUnit.MICROS.between(Instant.EPOCH, time);
  }

  /** The same for every spelling of one unit's id. */
  public static String unitKey(String unit) {
    String folded = unit.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    return Normalizer.normalize(folded, Normalizer.Form.NFC);
  }

  boolean isOf(String otherUnit) {
    return unitKey(unit).equals(unitKey(otherUnit));
  }

  /** Whether it counts against the unit: a REJECT, or silence on a rig that worked. */
  public boolean failed() {
    return verdict == Outcome.REJECT || details.stop() == AttemptDetails.Stop.SILENT;
  }

  /** The verdict first, then the unit and why, on one line. */
  public String line() {
    String line = "%s %s (%s, plan %s, %s ms)".formatted(verdict, unit, model, plan, durationMs);
    return explanation().isEmpty() ? line : line + ": " + explanation();
  }

  /** What an operator reads under the verdict: the cause first, and what an ACCEPT leaves out. */
  public String explanation() {
    String reference = details.reference().words();
    String said =
        Stream.of(
                reference.isEmpty() ? "" : "This is a " + reference + ".",
                details.cause().isEmpty() ? "" : "Cause: " + details.cause() + ".",
                reason)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" "));
    if (verdict != Outcome.ACCEPT || details.notTested().isEmpty()) {
      return said;
    }
    String leftOut = "not tested: " + details.notTested();
    return said.isEmpty() ? leftOut : said + " (" + leftOut + ")";
  }

  /** When it started, in ISO 8601 to the second, UTC. */
  public String started() {
    return Instant.ofEpochSecond(startedUs / 1_000_000).toString();
  }
}
