package orrery.reports.html;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.Verdict;
import orrery.reports.summary.Tally;

/**
 * One part of a stacked bar.
 *
 * @param style the class that colours it
 */
record Share(String style, String label, long count) {
  /** The parts that are not empty. */
  static List<Share> bar(Stream<Share> parts) {
    return parts.filter(part -> part.count() > 0).toList();
  }

  static List<Share> verdicts(Tally tally) {
    return bar(
        Stream.concat(
            Arrays.stream(Verdict.values()).map(each -> of(each, tally.count(each))),
            Stream.of(new Share("known", "known deviation", tally.deviations()))));
  }

  static Share of(Enum<?> kind, long count) {
    return new Share(Spelling.of(kind), Spelling.of(kind).replace('-', ' '), count);
  }
}
