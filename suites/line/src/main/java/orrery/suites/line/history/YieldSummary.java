package orrery.suites.line.history;

import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How the line is doing. Reference units are left out.
 *
 * @param days every unit once, under the day in UTC on which it was first judged
 * @param failures the most frequent first
 */
record YieldSummary(
    List<Yield> days, List<Yield> lots, List<Failure> failures, List<SlotTally> slots) {
  private static final int MOST_DAYS = 62;
  private static final String JUDGED = "(verdict <> 'RETEST' OR stop = 'silent')";

  /**
   * Units, not attempts. An attempt judges a unit if it gives a verdict or the unit is silent. One
   * that the rig failed says nothing about the unit, and counts for neither yield.
   *
   * @param name the lot or the period
   * @param judged units that at least one attempt judged
   * @param firstPass those whose first such attempt gave ACCEPT
   * @param finalPass those whose last did, and which are not scrapped
   * @param unjudged units that no attempt has judged
   */
  record Yield(String name, long judged, long firstPass, long finalPass, long unjudged) {
    String firstPassYield() {
      return NumberText.percent(firstPass, judged);
    }

    String finalYield() {
      return NumberText.percent(finalPass, judged);
    }

    Yield named(String other) {
      return new Yield(other, judged, firstPass, finalPass, unjudged);
    }

    Yield plus(Yield more) {
      return new Yield(
          name,
          judged + more.judged,
          firstPass + more.firstPass,
          finalPass + more.finalPass,
          unjudged + more.unjudged);
    }
  }

  /** A case, how many attempts failed it, and the slot in which most of them did. */
  record Failure(String name, long count, String worstSlot, long inWorstSlot) {}

  static YieldSummary of(History history, AttemptFilter filter) {
    return history.read(
        sql ->
            new YieldSummary(
                yields(sql, filter, "coalesce(first_judged, first_seen) / 86400000000", "").stream()
                    .map(
                        day -> day.named(LocalDate.ofEpochDay(Long.parseLong(day.name)).toString()))
                    .toList(),
                yields(sql, filter, "lot", ", lot"),
                failures(sql, filter),
                SlotTally.read(sql, filter.where(), filter.parameters())));
  }

  /** Every unit once, even one that was tested under two lots. */
  Yield total() {
    return days.stream().reduce(new Yield("", 0, 0, 0, 0), Yield::plus);
  }

  /** The days, or months if there are too many days to list. */
  List<Yield> periods() {
    if (days.size() <= MOST_DAYS) {
      return days;
    }
    Map<String, Yield> months = new TreeMap<>();
    days.stream()
        .map(day -> day.named(day.name.substring(0, "2026-03".length())))
        .forEach(month -> months.merge(month.name, month, Yield::plus));
    return List.copyOf(months.values());
  }

  long attempts() {
    return slots.stream().mapToLong(SlotTally::attempts).sum();
  }

  private static List<Yield> yields(Sql sql, AttemptFilter filter, String group, String besideUnit)
      throws SQLException {
    return sql.list(
        """
        SELECT %1$s, count(first_judged),
          count(CASE WHEN first_accepted = first_judged THEN 1 END),
          count(CASE WHEN last_accepted = last_judged AND unit_key NOT IN (
            SELECT unit_key FROM dispositions d WHERE action = 'scrap'
              AND id = (SELECT max(id) FROM dispositions WHERE unit_key = d.unit_key)) THEN 1 END),
          count(*) - count(first_judged)
        FROM (SELECT unit_key%2$s, min(started_us) AS first_seen,
            min(CASE WHEN %3$s THEN started_us END) AS first_judged,
            max(CASE WHEN %3$s THEN started_us END) AS last_judged,
            min(CASE WHEN verdict = 'ACCEPT' THEN started_us END) AS first_accepted,
            max(CASE WHEN verdict = 'ACCEPT' THEN started_us END) AS last_accepted
          FROM attempts a WHERE %4$s GROUP BY unit_key%2$s) units
        GROUP BY 1 ORDER BY 1
        """
            .formatted(group, besideUnit, JUDGED, filter.whereProduction()),
        filter.parameters(),
        row ->
            new Yield(
                row.getString(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getLong(5)));
  }

  private static List<Failure> failures(Sql sql, AttemptFilter filter) throws SQLException {
    List<Object> twice = new ArrayList<>(filter.parameters());
    twice.addAll(filter.parameters());
    Map<String, Failure> byName = new TreeMap<>();
    sql.each(
        """
        SELECT f.name, a.station, a.slot, count(*) FROM failures f CROSS JOIN attempts a
          WHERE a.id = f.attempt AND %1$s GROUP BY 1, 2, 3
        UNION ALL SELECT '(no answer)', a.station, a.slot, count(*) FROM attempts a
          WHERE a.stop = 'silent' AND %1$s GROUP BY 2, 3
        ORDER BY 4 DESC, 2, 3
        """
            .formatted(filter.whereProduction()),
        twice,
        row ->
            byName.merge(
                row.getString(1),
                new Failure(
                    row.getString(1),
                    row.getLong(4),
                    row.getString(2) + " / " + row.getString(3),
                    row.getLong(4)),
                (worst, next) ->
                    new Failure(
                        worst.name, worst.count + next.count, worst.worstSlot, worst.inWorstSlot)));
    return byName.values().stream()
        .sorted(Comparator.comparingLong(Failure::count).reversed())
        .toList();
  }
}
