package orrery.suites.line.history;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/**
 * The attempts in one slot, reference units apart.
 *
 * @param units how many units it tested
 * @param unitsFailed those that had a REJECT or a RETEST there, other than an interruption
 * @param suspect whether it fails so many more than its station's other slots that it may be at
 *     fault itself
 */
public record SlotTally(
    String station,
    String slot,
    long attempts,
    long rejects,
    long retests,
    int units,
    int unitsFailed,
    boolean suspect) {
  private static final double FALSE_ALARMS = 0.01;
  private static final int FEWEST_FAILED = 3;
  private static final Duration LATELY = Duration.ofHours(24);

  /** The station's slots that are suspect by the last 24 hours. */
  public static List<SlotTally> suspects(History history, String station) {
    Instant now = Instant.now();
    // Asked by time alone, so that the database reads one day and not the station's whole past.
    List<Long> day = List.of(Attempt.micros(now.minus(LATELY)), Attempt.micros(now));
    return history.read(sql -> read(sql, "a.started_us BETWEEN ? AND ?", day)).stream()
        .filter(each -> each.suspect && each.station.equals(station))
        .toList();
  }

  static List<SlotTally> read(Sql sql, String where, List<?> parameters) throws SQLException {
    List<SlotTally> all =
        sql.list(
            """
            SELECT station, slot, count(*), count(CASE WHEN verdict = 'REJECT' THEN 1 END),
              count(CASE WHEN verdict = 'RETEST' THEN 1 END), count(DISTINCT unit_key),
              count(DISTINCT CASE WHEN verdict <> 'ACCEPT' AND stop <> 'interrupted'
                THEN unit_key END)
            FROM attempts a WHERE a.reference = '' AND %s
            GROUP BY station, slot ORDER BY station, length(slot), slot
            """
                .formatted(where),
            parameters,
            row ->
                new SlotTally(
                    row.getString(1),
                    row.getString(2),
                    row.getLong(3),
                    row.getLong(4),
                    row.getLong(5),
                    row.getInt(6),
                    row.getInt(7),
                    false));
    Map<String, List<SlotTally>> stations =
        all.stream().collect(Collectors.groupingBy(SlotTally::station));
    return all.stream()
        .map(each -> each.among(stations.getOrDefault(each.station, List.of())))
        .toList();
  }

  /** Twice its neighbours' rate, and too many for chance by Fisher's exact test. */
  private SlotTally among(List<SlotTally> slots) {
    int allUnits = slots.stream().mapToInt(SlotTally::units).sum();
    int allFailed = slots.stream().mapToInt(SlotTally::unitsFailed).sum();
    boolean isSuspect =
        unitsFailed >= FEWEST_FAILED
            && (long) unitsFailed * (allUnits - units) >= 2L * (allFailed - unitsFailed) * units
            && HypergeometricDistribution.of(allUnits, allFailed, units)
                    .survivalProbability(unitsFailed - 1)
                < FALSE_ALARMS / slots.size();
    return new SlotTally(station, slot, attempts, rejects, retests, units, unitsFailed, isSuspect);
  }

  /** What to tell an operator of a suspect slot. */
  public String warning() {
    return "Slot %s failed %s of %s units, far more than its neighbours. Check its fixture."
        .formatted(slot, unitsFailed, units);
  }

  String name() {
    return station + " / " + slot;
  }

  String rejectRate() {
    return NumberText.percent(rejects, attempts);
  }
}
