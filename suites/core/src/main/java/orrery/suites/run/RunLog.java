package orrery.suites.run;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.suites.session.RunFacts;

/** The results of a run or of an attempt so far, from which its record is made. */
public final class RunLog {
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private final long seed;
  private final List<CaseResult> cases = new ArrayList<>();
  private final List<CaseResult> reference = new ArrayList<>();

  /** Starts the clock. */
  public RunLog(long seed) {
    this.seed = seed;
  }

  public Instant started() {
    return started;
  }

  public void add(CaseResult result) {
    cases.add(result);
  }

  void addReference(CaseResult result) {
    reference.add(result);
  }

  /** The record as of now. It is complete if the run has {@code ended} and nothing stopped it. */
  public RunRecord record(List<Unit> units, List<String> warnings, String stopped, boolean ended) {
    List<String> models = units.stream().map(Unit::model).toList();
    return new RunRecord(
        RunRecord.FORMAT,
        RunFacts.version(),
        started.truncatedTo(ChronoUnit.SECONDS).toString(),
        Duration.ofNanos(System.nanoTime() - startNanos).toMillis(),
        seed,
        RunFacts.host(),
        ended && stopped.isEmpty(),
        stopped,
        List.copyOf(warnings),
        units,
        cases.stream()
            .sorted(Comparator.comparingInt(each -> models.indexOf(each.model())))
            .toList(),
        List.copyOf(reference),
        List.of());
  }
}
