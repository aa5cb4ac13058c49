package orrery.reports.html;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.Verdict;
import orrery.reports.summary.VerdictCounts;

/**
 * One part of a stacked bar.
 *
 * @param style the class that colours it
 */
record BarSegment(String style, String label, long count) {
  /** The parts that are not empty. */
  static List<BarSegment> bar(Stream<BarSegment> parts) {
    return parts.filter(part -> part.count() > 0).toList();
  }

  static List<BarSegment> verdicts(VerdictCounts tally) {
    return bar(
        Stream.concat(
            Arrays.stream(Verdict.values()).map(each -> of(each, tally.count(each))),
            Stream.of(new BarSegment("known", "known deviation", tally.deviations()))));
  }

  static BarSegment of(Enum<?> kind, long count) {
    return new BarSegment(Spelling.of(kind), Spelling.of(kind).replace('-', ' '), count);
  }
}
