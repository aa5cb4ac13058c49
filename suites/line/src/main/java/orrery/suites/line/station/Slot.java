package orrery.suites.line.station;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.HistoryUnavailable;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.procedure.AdmittedUnit;
import orrery.suites.run.Interruption;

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
  record Status(State state, String unit, String message, int done, int total, String attempt) {
    static final Status EMPTY = new Status(State.EMPTY, "", "", 0, 0, "");

    static Status of(Attempt attempt) {
      State verdict = State.valueOf(attempt.verdict().name());
      return new Status(verdict, attempt.unit(), attempt.explanation(), 1, 1, attempt.id());
    }
  }

  /**
   * The slot as the page gets it.
   *
   * @param closed which reference units it needs, or empty
   * @param suspect how it fails more than its neighbours, or empty
   */
  record View(
      String name,
      String wiring,
      String plan,
      Status status,
      SlotPrompts.@Nullable Prompt prompt,
      String closed,
      String suspect) {}

  private final SlotSettings settings;
  private final PageRevision changes;
  private final SlotPrompts prompts;
  private final ExecutorService thread;
  private final Interruption interruption = new Interruption();
  private volatile Status status = Status.EMPTY;
  private volatile String occupant = "";
  private volatile String closed = "";
  private volatile String suspect = "";

  Slot(SlotSettings settings, PageRevision changes) {
    this.settings = settings;
    this.changes = changes;
    prompts = new SlotPrompts(changes);
    thread = Executors.newSingleThreadExecutor(work -> new Thread(work, "slot " + name()));
  }

  String name() {
    return settings.name();
  }

  SlotSettings settings() {
    return settings;
  }

  SlotPrompts prompts() {
    return prompts;
  }

  View view() {
    return new View(
        name(),
        settings.words(),
        settings.plan().name(),
        status,
        prompts.current().orElse(null),
        closed,
        suspect);
  }

  boolean isTesting() {
    return status.state == State.TESTING;
  }

  /** Whether this id was the last to be scanned here, so that its unit may still be in the slot. */
  boolean holds(String unit) {
    return Attempt.unitKey(occupant).equals(Attempt.unitKey(unit));
  }

  /** Takes up where an earlier run left off. Only an attempt that was cut short is shown again. */
  void resume(Attempt latest) {
    occupant = latest.unit();
    if (latest.details().stop() == AttemptDetails.Stop.INTERRUPTED) {
      show(Status.of(latest));
    }
  }

  /** Its unit has moved to another slot. */
  void vacate() {
    occupant = "";
    show(Status.EMPTY);
  }

  void warn(String whyClosed, String whySuspect) {
    if (!closed.equals(whyClosed) || !suspect.equals(whySuspect)) {
      closed = whyClosed;
      suspect = whySuspect;
      changes.announce();
    }
  }

  /** Starts a test. Its verdict is shown once it is on disk and {@code kept} has been told. */
  void start(AdmittedUnit unit, Consumer<Acceptance.Result> kept) {
    AdmittedUnit.Begun begun = unit.begin();
    occupant = unit.id();
    show(new Status(State.TESTING, unit.id(), "", 0, 1, ""));
    thread.execute(() -> test(unit.id(), begun, kept));
  }

  private void test(String unit, AdmittedUnit.Begun begun, Consumer<Acceptance.Result> kept) {
    Status last = unsaved(unit, "The station failed. See its log.");
    try {
      Acceptance.Result result = begun.run(this::open, watcher(unit), interruption);
      last = Status.of(result.attempt());
      kept.accept(result);
    } catch (HistoryUnavailable e) {
      last = unsaved(unit, String.valueOf(e.getMessage()));
    } finally {
      show(last);
    }
  }

  private Rig open() {
    try {
      return settings.opener().apply(prompts);
    } catch (BadInput e) {
      throw new RigFailure(String.valueOf(e.getMessage()), e);
    }
  }

  private Acceptance.Watcher watcher(String unit) {
    return new Acceptance.Watcher() {
      @Override
      public void starting(String id, int done, int total) {
        show(new Status(State.TESTING, unit, id, done, total, ""));
      }

      @Override
      public void searching(String progress) {
        show(new Status(State.TESTING, unit, progress, status.done, status.total, ""));
      }

      @Override
      public boolean confirmsId(String doubt) {
        return prompts.confirm(doubt + " Is the unit in this slot labelled " + unit + "?");
      }
    };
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

  /** Ends a test that is still under way. Its unit is put back. */
  void interrupt() {
    interruption.request();
  }

  void awaitStop(long deadlineNanos) throws InterruptedException {
    thread.awaitTermination(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
  }
}
