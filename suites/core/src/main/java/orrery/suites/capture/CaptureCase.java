package orrery.suites.capture;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.EventText;
import orrery.suites.capture.Excerpts.Excerpt;

/**
 * What a capture shows about one matter. It keeps the first checks of each kind, and counts all.
 */
final class CaptureCase {
  private static final int MOST_OF_A_KIND = 20;

  private record Kept(Check check, @Nullable Excerpt excerpt) {}

  private final String name;
  private final List<String> clauses;
  private final Excerpts excerpts;
  private final List<Kept> kept = new ArrayList<>();
  private final Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
  private final List<Measurement> measurements = new ArrayList<>();
  private List<Traffic> transcript = List.of();

  CaptureCase(String name, List<String> clauses, Excerpts excerpts) {
    this.name = name;
    this.clauses = clauses;
    this.excerpts = excerpts;
  }

  void add(Check check) {
    if (hasRoom(check.verdict())) {
      kept.add(new Kept(check, null));
    }
  }

  /** Adds a check about an event, with the waveform around it. */
  void add(Check check, CaptureEvent event) {
    add(check.verdict(), () -> check, event.from(), event.to());
  }

  /** Adds a check about a span. It is made only if it is kept, since there may be millions. */
  void add(Verdict verdict, Supplier<Check> maker, long from, long to) {
    if (hasRoom(verdict)) {
      Check check = maker.get().withVerdict(verdict);
      String hint = ("At " + EventText.micros(from) + " µs. " + check.hint()).strip();
      String text = ReportWording.shortened(check.observed(), 80);
      kept.add(new Kept(check.withHint(hint), excerpts.mark(from, to, text)));
    }
  }

  void add(Measurement measurement) {
    measurements.add(measurement);
  }

  void transcript(List<Traffic> entries) {
    transcript = entries;
  }

  boolean has(Verdict verdict) {
    return counts.containsKey(verdict);
  }

  boolean isEmpty() {
    return counts.isEmpty();
  }

  private boolean hasRoom(Verdict verdict) {
    return counts.merge(verdict, 1L, Long::sum) <= MOST_OF_A_KIND;
  }

  /** A sentence if some failures were only counted. */
  Optional<String> leftOut() {
    return Optional.ofNullable(counts.get(Verdict.FAIL))
        .filter(count -> count > MOST_OF_A_KIND)
        .map(
            count ->
                "capture/%s failed %s times. The first %s are shown."
                    .formatted(name, count, MOST_OF_A_KIND));
  }

  /** Call it once the excerpts have been cut. */
  CaseResult result(Profile profile, String again) {
    Verdict verdict =
        Stream.of(Verdict.FAIL, Verdict.UNOBSERVED, Verdict.PASS, Verdict.RECORDED)
            .filter(this::has)
            .findFirst()
            .orElse(Verdict.UNOBSERVED);
    List<Check> checks =
        kept.stream()
            .map(
                each ->
                    each.excerpt() == null
                        ? each.check()
                        : each.check().showing(each.excerpt().waveform()))
            .toList();
    List<String> cited =
        Clauses.of(profile.id()).stream().map(Clause::id).filter(clauses::contains).toList();
    return new CaseResult(
        "capture/" + name,
        profile.id(),
        verdict,
        "",
        Spelling.of(Hazard.VOLATILE),
        cited,
        "",
        again,
        0,
        checks,
        List.of(),
        measurements,
        transcript,
        "");
  }
}
