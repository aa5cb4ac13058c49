package orrery.suites.line.station;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.suites.line.delivery.RepeatedTask;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.History;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.SlotTally;

/** Carries the outbox to the database in the background, and watches how the slots are doing. */
final class StationUpkeep implements AutoCloseable {
  private static final Duration BETWEEN_TALLIES = Duration.ofSeconds(10);
  private static final Duration LAST_TRY = Duration.ofSeconds(15);

  private final String station;
  private final History history;
  private final RepeatedTask task;
  private volatile List<SlotTally> suspects = List.of();
  private volatile boolean tallyIsDue = true;
  private long talliedNanos;

  StationUpkeep(String station, History history, Consumer<String> log) {
    this.station = station;
    this.history = history;
    task =
        new RepeatedTask(
            "history upload",
            this::round,
            problem ->
                log.accept(
                    problem.isEmpty()
                        ? "The database is back, and the backlog has been sent."
                        : "Verdicts are kept on this computer until this passes. " + problem));
  }

  void start() {
    task.start();
  }

  /** Told of each attempt once it is in the outbox. */
  void kept(Attempt attempt) {
    if (attempt.verdict() != Outcome.ACCEPT) {
      tallyIsDue = true;
    }
    task.wake();
  }

  boolean isDatabaseAway() {
    return !task.problem().isEmpty();
  }

  /** What to say of a slot that fails far more than its neighbours, or empty. */
  String suspicion(String slot) {
    return suspects.stream()
        .filter(each -> each.slot().equals(slot))
        .map(SlotTally::warning)
        .findFirst()
        .orElse("");
  }

  private Optional<String> round() {
    // The tally also shows whether the database is there while nothing waits for it.
    boolean tally =
        tallyIsDue
            || history.isAway()
            || System.nanoTime() - talliedNanos > BETWEEN_TALLIES.toNanos();
    tallyIsDue = false;
    history.send();
    if (tally) {
      suspects = SlotTally.suspects(history, station);
      talliedNanos = System.nanoTime();
    }
    return Optional.empty();
  }

  /** Makes one last try. What is left is sent when the station next starts. */
  @Override
  public void close() {
    task.stop(LAST_TRY);
  }
}
