package orrery.suites.line.station;

import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.HistoryUnavailable;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.Plan;

/** One place for a unit. It has its own thread and rig, so its trouble stays its own. */
final class Slot {
  /** {@code UNSAVED} stands in for a verdict that could not be put on disk, and so is not shown. */
  enum State {
    EMPTY,
    TESTING,
    ACCEPT,
    REJECT,
    RETEST,
    UNSAVED
  }

  /** What the slot shows, which stays until the next scan. */
  record Status(State state, String unit, String message, int done, int total, String attempt) {}

  /** The slot as the page gets it. */
  record View(
      String name,
      String wiring,
      String plan,
      Status status,
      SlotPrompts.@Nullable Prompt prompt) {}

  private final SlotSettings plan;
  private final PageRevision changes;
  private final SlotPrompts prompts;
  private final ExecutorService thread;
  private volatile Status status = new Status(State.EMPTY, "", "", 0, 0, "");

  Slot(SlotSettings plan, PageRevision changes) {
    this.plan = plan;
    this.changes = changes;
    prompts = new SlotPrompts(changes);
    thread = Executors.newSingleThreadExecutor(work -> new Thread(work, "slot " + plan.name()));
  }

  Plan plan() {
    return plan.plan();
  }

  SlotPrompts prompts() {
    return prompts;
  }

  View view() {
    return new View(
        plan.name(), plan.wiring(), plan.plan().name(), status, prompts.current().orElse(null));
  }

  /** The id of the unit under test, if there is one. */
  Optional<String> testing() {
    return Optional.of(status).filter(now -> now.state == State.TESTING).map(Status::unit);
  }

  /** Starts a test. Its verdict is shown only after {@code keeper} has returned. */
  void start(String unit, Acceptance acceptance, Consumer<Acceptance.Result> keeper) {
    show(new Status(State.TESTING, unit, "", 0, 1, ""));
    thread.execute(() -> test(unit, acceptance, keeper));
  }

  private void test(String unit, Acceptance acceptance, Consumer<Acceptance.Result> keeper) {
    Status last = unsaved(unit, "The station failed. See its log.");
    try {
      Acceptance.Result result =
          acceptance.run(
              this::open,
              (id, done, total) -> show(new Status(State.TESTING, unit, id, done, total, "")));
      keeper.accept(result);
      Attempt attempt = result.attempt();
      State verdict = State.valueOf(attempt.verdict().name());
      last = new Status(verdict, unit, attempt.reason(), 1, 1, attempt.id());
    } catch (HistoryUnavailable | BadInput e) {
      last = unsaved(unit, String.valueOf(e.getMessage()));
    } finally {
      show(last);
    }
  }

  private Rig open() {
    try {
      return plan.opener().apply(prompts);
    } catch (BadInput e) {
      throw new RigFailure(String.valueOf(e.getMessage()), e);
    }
  }

  private static Status unsaved(String unit, String why) {
    return new Status(State.UNSAVED, unit, why, 0, 0, "");
  }

  private void show(Status next) {
    status = next;
    changes.announce();
  }

  /** Takes no more units, and lets the one under test finish without its operator. */
  void stop() {
    thread.shutdown();
    prompts.close();
  }

  void awaitStop(long deadlineNanos) throws InterruptedException {
    if (!thread.awaitTermination(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS)) {
      thread.shutdownNow();
    }
  }
}
