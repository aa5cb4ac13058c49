package orrery.suites.line.station;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.suites.line.delivery.RepeatedTask;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.Disposition;
import orrery.suites.line.history.History;
import orrery.suites.line.history.LabelText;
import orrery.suites.line.history.StationMemory;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.procedure.AdmittedUnit;
import orrery.suites.line.procedure.LineProcedure;
import orrery.suites.line.procedure.UnitOnHold;
import orrery.suites.line.rules.LineRules;
import orrery.suites.line.rules.ScannedLabel;
import orrery.suites.session.SessionPolicy;

/** Slots that test at once and keep their verdicts in one history. */
public final class Station implements AutoCloseable {
  private static final Duration TO_FINISH = Duration.ofSeconds(15);
  private static final Duration TO_RESTORE = Duration.ofSeconds(25);
  private static final String DATABASE_AWAY =
      "The database is away. Go on testing: verdicts are kept here until it is back.";

  /**
   * All that the operator's page shows.
   *
   * @param mandatory those of {@code lot} and {@code operator} that some slot needs
   */
  record View(
      long version,
      String name,
      String notice,
      String lot,
      String operator,
      List<String> mandatory,
      List<Slot.View> slots) {}

  /**
   * A scan as a page or a script sends it.
   *
   * @param given a lot and an operator for this scan alone, where not empty
   * @param moved whether the operator confirms that the unit has left its earlier slot
   */
  record Scan(String slot, String label, StationMemory.Shift given, boolean moved) {}

  private final StationLayout layout;
  private final String name;
  private final History history;
  private final Consumer<String> log;
  private final StationMemory memory;
  private final LineProcedure procedure;
  private final PageRevision changes = new PageRevision();
  private final List<Slot> slots;
  private final StationUpkeep upkeep;
  private final RepeatedTask warnings;
  private final StationMetrics metrics;
  private volatile StationMemory.Shift shift;
  private volatile String notice = "";
  private volatile boolean stopping;

  /** Starts sending any backlog. The log gets a line for each verdict, once it is on disk. */
  public Station(
      StationLayout layout, History history, SessionPolicy policy, Consumer<String> log) {
    this.layout = layout;
    this.name = layout.name();
    this.history = history;
    this.log = log;
    history.check();
    memory = history.local().station(name);
    shift = memory.shift();
    slots = layout.slots().stream().map(settings -> new Slot(settings, changes)).toList();
    procedure = new LineProcedure(history, policy, log);
    slots.forEach(slot -> procedure.delivery().serve(slot.settings().rules().onVerdict()));
    procedure.delivery().serveLeftOvers();
    upkeep = new StationUpkeep(name, history, log);
    metrics = new StationMetrics(slots, this::health);
    warnings = new RepeatedTask("station warnings", this::renewWarnings, log);
    resume();
    slots.forEach(this::renewWarnings);
    upkeep.start();
    warnings.start();
  }

  private void resume() {
    Map<String, Runnable> byTime = new TreeMap<>();
    for (Slot slot : slots) {
      memory
          .latest(slot.name())
          .ifPresent(latest -> byTime.put(latest.id(), () -> resume(slot, latest)));
    }
    byTime.values().forEach(Runnable::run);
  }

  private void resume(Slot slot, Attempt latest) {
    holder(latest.unit()).ifPresent(Slot::vacate);
    slot.resume(latest);
    if (latest.details().stop() == AttemptDetails.Stop.INTERRUPTED) {
      log.accept("slot " + slot.name() + ": " + latest.line());
    }
  }

  History history() {
    return history;
  }

  StationMetrics metrics() {
    return metrics;
  }

  /** Starts a test, or throws {@link BadInput} in words for the operator. */
  void scan(Scan scan) throws UnitElsewhere, UnitOnHold {
    Slot slot = slot(scan.slot());
    SlotSettings settings = slot.settings();
    ScannedLabel label = ScannedLabel.read(scan.label());
    requireFree(slot, label.unit());
    Attempt.Origin origin = shift.under(scan.given()).at(name, slot.name());
    // The history is asked outside the lock, so that no slot waits for another's answer.
    AdmittedUnit unit =
        procedure.admit(label, origin, settings.wiring(), settings.plan(), settings.rules());
    synchronized (this) {
      requireFree(slot, unit.id());
      Optional<Slot> earlier = holder(unit.id()).filter(other -> !other.equals(slot));
      if (earlier.isPresent() && !scan.moved()) {
        throw new UnitElsewhere(unit.id(), earlier.get().name());
      }
      slot.start(unit, result -> kept(slot, result));
      earlier.ifPresent(Slot::vacate);
    }
  }

  private void requireFree(Slot slot, String unit) {
    if (stopping) {
      throw new BadInput("The station is stopping.");
    }
    if (slot.isTesting()) {
      throw new BadInput("Slot " + slot.name() + " is still testing. Wait, then scan again.");
    }
    Optional<Slot> busy = holder(unit).filter(Slot::isTesting);
    if (busy.isPresent()) {
      throw new BadInput("That unit is being tested in slot " + busy.get().name() + ".");
    }
  }

  private Optional<Slot> holder(String unit) {
    return slots.stream().filter(slot -> slot.holds(unit)).findFirst();
  }

  private void kept(Slot slot, Acceptance.Result result) {
    upkeep.kept(result.attempt());
    metrics.count(result.attempt());
    renewWarnings(slot);
    log.accept("slot " + slot.name() + ": " + result.attempt().line());
    // The first line is in the verdict's own.
    result.record().stopped().lines().skip(1).forEach(log);
  }

  /** Sets the lot, the operator or both, for every page and over a restart. */
  synchronized void shift(Optional<String> lot, Optional<String> operator) {
    StationMemory.Shift next =
        new StationMemory.Shift(
            LabelText.of("lot", lot.orElse(shift.lot())),
            LabelText.of("operator's name", operator.orElse(shift.operator())));
    memory.shift(next);
    shift = next;
    changes.announce();
  }

  void answer(String slot, String prompt, SlotPrompts.Answer answer) {
    if (!slot(slot).prompts().answer(prompt, answer)) {
      throw new BadInput("That question has been answered already.");
    }
  }

  /** Stores a decision on a unit, in the name of the station's operator if it has no other. */
  void dispose(String unit, String action, String reason, String operator) {
    history.dispose(
        Disposition.now(unit, action, reason, operator.isBlank() ? shift.operator() : operator));
  }

  /** The view, as soon as it is no longer the version seen or the time has run out. */
  View view(long seen, Duration atMost) throws InterruptedException {
    long version = changes.await(seen, atMost);
    List<String> mandatory =
        Arrays.stream(LineRules.Detail.values())
            .filter(detail -> slots.stream().anyMatch(s -> s.settings().rules().needs(detail)))
            .map(Spelling::of)
            .toList();
    StationMemory.Shift now = shift;
    return new View(version, name, notice, now.lot(), now.operator(), mandatory, slotViews());
  }

  private List<Slot.View> slotViews() {
    return slots.stream().map(Slot::view).toList();
  }

  StationHealth health() {
    return StationHealth.of(
        stopping, history, !upkeep.isDatabaseAway(), procedure.delivery(), slotViews());
  }

  private Optional<String> renewWarnings() {
    List<String> problems = new ArrayList<>(procedure.delivery().problems());
    if (upkeep.isDatabaseAway()) {
      problems.add(DATABASE_AWAY);
    }
    if (!notice.equals(String.join(" ", problems))) {
      notice = String.join(" ", problems);
      changes.announce();
    }
    slots.forEach(this::renewWarnings);
    return Optional.empty();
  }

  private void renewWarnings(Slot slot) {
    SlotSettings settings = slot.settings();
    synchronized (slot) {
      slot.warn(
          procedure
              .referencesDue(
                  name, slot.name(), settings.wiring(), settings.plan(), settings.rules())
              .orElse(""),
          upkeep.suspicion(slot.name()));
    }
  }

  private Slot slot(String wanted) {
    return slots.get(layout.slots().indexOf(layout.slot(wanted)));
  }

  /**
   * Lets tests under way finish, or else ends them, so that units are restored and attempts kept.
   */
  @Override
  public void close() {
    synchronized (this) {
      stopping = true;
    }
    slots.forEach(Slot::stop);
    awaitSlots(TO_FINISH);
    slots.forEach(Slot::interrupt);
    awaitSlots(TO_RESTORE);
    warnings.stop(Duration.ofSeconds(1));
    upkeep.close();
    procedure.close();
    history.close();
  }

  private void awaitSlots(Duration atMost) {
    long deadline = System.nanoTime() + atMost.toNanos();
    try {
      for (Slot slot : slots) {
        slot.awaitStop(deadline);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
