package orrery.suites.run;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import orrery.reports.record.CaseResult;
import orrery.suites.bench.Case;

/** The emulator's side of a run on a real unit, worked out while that unit waits for its wire. */
final class ReferenceRun implements AutoCloseable {
  private final IdentityHashMap<Case, CompletableFuture<CaseResult>> results = new IdentityHashMap<>();
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "emulator's side");
            thread.setDaemon(true);
            return thread;
          });

  /** Starts on all these cases, in order. */
  ReferenceRun(EmulatedUnit emulator, List<Case> cases) {
    for (Case each : cases) {
      results.put(
          each, CompletableFuture.supplyAsync(() -> emulator.session(each).run(each), worker));
    }
  }

  /** Waits until it has done them all, so that it takes no processor from a measurement. */
  void awaitIdle() {
    CompletableFuture.runAsync(() -> {}, worker).join();
  }

  CaseResult resultOf(Case each) {
    try {
      return Objects.requireNonNull(results.get(each)).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    worker.shutdownNow();
  }
}
