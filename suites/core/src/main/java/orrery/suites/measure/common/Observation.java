package orrery.suites.measure.common;

import orrery.fixtures.clause.Clauses;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Bench;

/** Adds a check that is judged where the manual speaks, and only recorded where it is silent. */
public final class Observation {
  private Observation() {}

  public static boolean isSettled(Bench bench, String clause) {
    return Clauses.of(bench.profile().id()).stream()
        .anyMatch(each -> each.id().equals(clause) && !each.open());
  }

  public static void add(
      Bench bench, String clause, Sense sense, String step, String expected, String observed) {
    bench.add(
        isSettled(bench, clause)
            ? Check.judged(sense, observed.equals(expected), step, expected, observed)
            : Check.of(sense, Verdict.RECORDED, step, "", observed));
  }
}
