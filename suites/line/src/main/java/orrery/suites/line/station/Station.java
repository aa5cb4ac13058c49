package orrery.suites.line.station;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.History;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.AttemptRequest;
import orrery.suites.session.SessionPolicy;

/** Slots that test at once and keep their verdicts in one history. */
public final class Station implements AutoCloseable {
  private static final Duration TO_FINISH = Duration.ofSeconds(20);

  /** All that the operator's page shows. */
  record View(long version, String name, String notice, List<Slot.View> slots) {}

  private final String name;
  private final History history;
  private final SessionPolicy policy;
  private final Consumer<String> log;
  private final PageRevision changes = new PageRevision();
  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private final HistoryUploader courier;
  private boolean stopping;

  /** Starts sending any backlog. The log gets a line for each verdict, once it is on disk. */
  public Station(
      StationLayout layout, History history, SessionPolicy policy, Consumer<String> log) {
    this.policy = policy;
    this.name = layout.name();
    this.history = history;
    this.log = log;
    layout.slots().forEach(plan -> slots.put(plan.name(), new Slot(plan, changes)));
    courier = new HistoryUploader(history, changes, log);
    courier.start();
  }

  History history() {
    return history;
  }

  /** Starts a test, or throws {@link BadInput} in words for the operator. */
  synchronized void scan(String slotName, String unit, String operator, String lot) {
    Slot slot = slot(slotName);
    AttemptRequest ticket =
        new AttemptRequest(unit, new Attempt.Origin(name, slotName, operator, lot));
    if (stopping) {
      throw new BadInput("The station is stopping.");
    }
    if (slot.testing().isPresent()) {
      throw new BadInput("Slot " + slotName + " is still testing. Wait, then scan again.");
    }
    slots.forEach(
        (other, each) -> {
          if (each.testing().equals(Optional.of(ticket.unit()))) {
            throw new BadInput("That unit is being tested in slot " + other + ".");
          }
        });
    Acceptance acceptance = new Acceptance(slot.plan(), ticket, policy);
    history.requireRoom();
    slot.start(ticket.unit(), acceptance, this::keep);
  }

  private void keep(Acceptance.Result result) {
    history.keep(result.attempt(), result.record());
    courier.wake();
    log.accept("slot " + result.attempt().origin().slot() + ": " + result.attempt().line());
  }

  void answer(String slot, String prompt, SlotPrompts.Answer answer) {
    if (!slot(slot).prompts().answer(prompt, answer)) {
      throw new BadInput("That question has been answered already.");
    }
  }

  /** The view, as soon as it is no longer the version seen or the time has run out. */
  View view(long seen, Duration atMost) throws InterruptedException {
    long version = changes.await(seen, atMost);
    return new View(
        version, name, courier.notice(), slots.values().stream().map(Slot::view).toList());
  }

  private Slot slot(String slot) {
    return Optional.ofNullable(slots.get(slot))
        .orElseThrow(() -> new BadInput(Spelling.unknown(slot, "a slot", slots.keySet())));
  }

  /** Lets tests under way finish, so that their units are restored and their verdicts kept. */
  @Override
  public void close() {
    synchronized (this) {
      stopping = true;
    }
    slots.values().forEach(Slot::stop);
    long deadline = System.nanoTime() + TO_FINISH.toNanos();
    try {
      for (Slot slot : slots.values()) {
        slot.awaitStop(deadline);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    courier.close();
    history.close();
  }
}
