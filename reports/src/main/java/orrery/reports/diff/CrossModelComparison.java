package orrery.reports.diff;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.ScreenDifference;

/**
 * Compares two models whose manuals call for different checks in one case. Their steps do not pair,
 * but what they did while they were sent the same bytes can still be compared.
 */
final class CrossModelComparison {
  private CrossModelComparison() {}

  static Optional<DiffFinding.Step> difference(Glass glass, CaseResult before, CaseResult after) {
    List<String> was = stimuli(before);
    List<String> now = stimuli(after);
    int shared = 0;
    while (shared < Math.min(was.size(), now.size()) && was.get(shared).equals(now.get(shared))) {
      shared++;
    }
    if (shared == 0) {
      return Optional.empty();
    }
    String sent = ReportWording.observed(String.join(", ", was.subList(0, shared)));
    Optional<DiffFinding.Step> replies = replies(before, after, shared, sent);
    return replies.isPresent() || !was.equals(now) ? replies : screens(glass, before, after, sent);
  }

  private static Optional<DiffFinding.Step> replies(
      CaseResult before, CaseResult after, int shared, String sent) {
    String was = received(before, shared);
    String now = received(after, shared);
    boolean identity =
        Stream.of(before, after).flatMap(each -> each.checks().stream()).anyMatch(Check::identity);
    if (last(before, Sense.REPLY).isEmpty()
        || last(after, Sense.REPLY).isEmpty()
        || (identity ? was.length() == now.length() : was.equals(now))) {
      return Optional.empty();
    }
    return Optional.of(
        new DiffFinding.Step(
            "the reply to " + sent,
            was.isEmpty() ? "nothing" : was,
            now.isEmpty() ? "nothing" : now));
  }

  private static Optional<DiffFinding.Step> screens(
      Glass glass, CaseResult before, CaseResult after, String sent) {
    Screen was = last(before, Sense.SCREEN).flatMap(Check::seen).orElse(null);
    Screen now = last(after, Sense.SCREEN).flatMap(Check::seen).orElse(null);
    if (was == null
        || now == null
        || !ScreenDifference.sameSize(was, now)
        || ScreenDifference.alike(glass, Screen.unknown(glass), was, now)) {
      return Optional.empty();
    }
    return Optional.of(
        new DiffFinding.Step(
            "the screen after " + sent,
            ReportWording.screen(was),
            ReportWording.screen(now),
            Optional.of(was),
            Optional.of(now)));
  }

  private static Optional<Check> last(CaseResult result, Sense sense) {
    return result.checks().stream()
        .filter(check -> check.sense() == sense && check.wasObserved())
        .reduce((earlier, later) -> later);
  }

  private static List<String> stimuli(CaseResult result) {
    return result.ownTraffic().stream()
        .filter(traffic -> traffic.kind() != Traffic.Kind.RECEIVED)
        .map(traffic -> traffic.kind() == Traffic.Kind.SENT ? traffic.bytes() : traffic.meaning())
        .toList();
  }

  /** The bytes that came back until more than so many things had been sent or done. */
  private static String received(CaseResult result, int stimuli) {
    StringJoiner bytes = new StringJoiner(" ");
    int left = stimuli;
    for (Traffic traffic : result.ownTraffic()) {
      if (traffic.kind() != Traffic.Kind.RECEIVED) {
        left--;
      } else if (left >= 0) {
        bytes.add(traffic.bytes());
      }
    }
    return bytes.toString();
  }
}
