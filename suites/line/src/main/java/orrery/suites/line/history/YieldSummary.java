package orrery.suites.line.history;

import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How the line is doing.
 *
 * @param total every unit once, even one that was tested under two lots
 * @param failures the most frequent first
 */
record YieldSummary(Yield total, List<Yield> lots, List<Failure> failures, List<Slot> slots) {
  /**
   * Units, not attempts. A RETEST says nothing about a unit, so it counts for neither yield.
   *
   * @param judged units with at least one ACCEPT or REJECT
   * @param firstPass those whose first was ACCEPT
   * @param finalPass those whose last was ACCEPT
   * @param unjudged units with nothing but RETEST
   */
  record Yield(String lot, long judged, long firstPass, long finalPass, long unjudged) {
    String firstPassYield() {
      return NumberText.percent(firstPass, judged);
    }

    String finalYield() {
      return NumberText.percent(finalPass, judged);
    }
  }

  /** A case, how many attempts failed it, and the slot in which most of them did. */
  record Failure(String name, long count, String worstSlot, long inWorstSlot) {}

  /** The attempts in one slot. One that rejects more than its neighbours may be at fault itself. */
  record Slot(String name, long attempts, long rejects, long retests) {
    String rejectRate() {
      return NumberText.percent(rejects, attempts);
    }
  }

  static YieldSummary of(History history, AttemptFilter filter) {
    return history.read(
        sql ->
            new YieldSummary(
                yields(sql, filter, "''", "a.unit").stream()
                    .findFirst()
                    .orElse(new Yield("", 0, 0, 0, 0)),
                yields(sql, filter, "a.lot", "a.unit, a.lot"),
                failures(sql, filter),
                slots(sql, filter)));
  }

  long attempts() {
    return slots.stream().mapToLong(Slot::attempts).sum();
  }

  private static List<Yield> yields(Sql sql, AttemptFilter filter, String lot, String eachUnit)
      throws SQLException {
    return sql.list(
        """
        SELECT lot, count(first_judged),
          count(CASE WHEN first_accepted = first_judged THEN 1 END),
          count(CASE WHEN last_accepted = last_judged THEN 1 END),
          count(*) - count(first_judged)
        FROM (SELECT %s AS lot,
            min(CASE WHEN verdict <> 'RETEST' THEN started_us END) AS first_judged,
            max(CASE WHEN verdict <> 'RETEST' THEN started_us END) AS last_judged,
            min(CASE WHEN verdict = 'ACCEPT' THEN started_us END) AS first_accepted,
            max(CASE WHEN verdict = 'ACCEPT' THEN started_us END) AS last_accepted
          FROM attempts a WHERE %s GROUP BY %s) units
        GROUP BY lot ORDER BY lot
        """
            .formatted(lot, filter.where(), eachUnit),
        filter.parameters(),
        row ->
            new Yield(
                row.getString(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getLong(5)));
  }

  private static List<Failure> failures(Sql sql, AttemptFilter filter) throws SQLException {
    Map<String, Failure> byName = new TreeMap<>();
    sql.each(
        "SELECT f.name, a.station, a.slot, count(*) FROM failures f CROSS JOIN attempts a"
            + " WHERE a.id = f.attempt AND "
            + filter.where()
            + " GROUP BY 1, 2, 3 ORDER BY 4 DESC, 2, 3",
        filter.parameters(),
        row ->
            byName.merge(
                row.getString(1),
                new Failure(
                    row.getString(1),
                    row.getLong(4),
                    place(row.getString(2), row.getString(3)),
                    row.getLong(4)),
                (worst, next) ->
                    new Failure(
                        worst.name, worst.count + next.count, worst.worstSlot, worst.inWorstSlot)));
    return byName.values().stream()
        .sorted(Comparator.comparingLong(Failure::count).reversed())
        .toList();
  }

  private static List<Slot> slots(Sql sql, AttemptFilter filter) throws SQLException {
    return sql.list(
        "SELECT station, slot, count(*), count(CASE WHEN verdict = 'REJECT' THEN 1 END),"
            + " count(CASE WHEN verdict = 'RETEST' THEN 1 END) FROM attempts a WHERE "
            + filter.where()
            + " GROUP BY station, slot ORDER BY station, length(slot), slot",
        filter.parameters(),
        row ->
            new Slot(
                place(row.getString(1), row.getString(2)),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5)));
  }

  private static String place(String station, String slot) {
    return station + " / " + slot;
  }
}
