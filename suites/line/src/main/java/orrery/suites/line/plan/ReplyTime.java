package orrery.suites.line.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;

/** The one measurement that needs no measuring case: the median time of a step's replies. */
final class ReplyTime {
  static final String NAME = "reply.time";

  private ReplyTime() {}

  static Optional<Measurement> of(List<CaseResult> results) {
    List<Double> ms =
        results.stream()
            .flatMap(result -> result.checks().stream())
            .filter(check -> check.sense() == Sense.REPLY)
            .flatMap(check -> Stream.ofNullable(check.afterUs()))
            .map(micros -> micros / 1e3)
            .sorted()
            .toList();
    if (ms.isEmpty()) {
      return Optional.empty();
    }
    String method = "From the last byte sent to the whole reply, the host's adapter included.";
    return Optional.of(
        new Measurement(
            NAME,
            "",
            ms.get(ms.size() / 2),
            "ms",
            null,
            null,
            null,
            "",
            ms.size(),
            method,
            ms,
            null));
  }
}
