package orrery.suites.run;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import orrery.fixtures.thread.BackgroundTask;
import orrery.reports.record.CaseResult;
import orrery.suites.bench.Case;

/** The emulator's side of a run on a real unit, worked out while that unit waits for its wire. */
final class ReferenceRun implements AutoCloseable {
  private final IdentityHashMap<Case, BackgroundTask<CaseResult>> results = new IdentityHashMap<>();
  private final ExecutorService worker = Executors.newSingleThreadExecutor(BackgroundTask::daemon);

  /** Starts on all these cases, in order. */
  ReferenceRun(EmulatedUnit emulator, List<Case> cases) {
    for (Case each : cases) {
      results.put(each, new BackgroundTask<>(() -> emulator.session(each).run(each), worker));
    }
  }

  /** Waits until it has done them all, so that it takes no processor from a measurement. */
  void awaitIdle() {
    new BackgroundTask<>(() -> true, worker).result();
  }

  CaseResult resultOf(Case each) {
    return Objects.requireNonNull(results.get(each)).result();
  }

  @Override
  public void close() {
    worker.shutdownNow();
  }
}
