package orrery.suites.bench;

import java.util.Optional;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;

/**
 * An open clause, as a case puts it to a unit. Ask it only of something that was seen to happen: a
 * unit that never scrolls has no moment of scrolling.
 *
 * @param exhaustive whether only a broken unit could follow none of the readings
 */
public record OpenQuestion(String clause, boolean exhaustive) {
  /**
   * Stores the reading that a unit follows, or that it follows none, with the check that shows it.
   * That check fails if the question is exhaustive and no reading fits; otherwise it is recorded.
   */
  public void answer(Bench bench, Optional<String> taken, Check evidence) {
    bench.add(judge(taken, evidence));
    bench.add(reading(taken));
  }

  /** The check with the verdict that {@link #answer} gives it. */
  public Check judge(Optional<String> taken, Check evidence) {
    return evidence.withVerdict(exhaustive && taken.isEmpty() ? Verdict.FAIL : Verdict.RECORDED);
  }

  public Reading reading(Optional<String> taken) {
    return new Reading(clause, taken.orElse(Reading.NEITHER));
  }
}
