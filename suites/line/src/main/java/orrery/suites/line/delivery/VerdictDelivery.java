package orrery.suites.line.delivery;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import orrery.rigs.rig.RigFailure;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.LocalStore;
import orrery.suites.line.history.VerdictQueue;

/** Posts verdicts and runs their commands in the background, so that neither holds up a test. */
public final class VerdictDelivery implements AutoCloseable {
  private static final Duration LAST_TRY = Duration.ofSeconds(2);

  private final LocalStore store;
  private final Consumer<String> log;
  private final Map<VerdictQueue, RepeatedTask> senders = new ConcurrentHashMap<>();
  // One at a time, so that labels come out in the order of the verdicts.
  private final ExecutorService commands =
      Executors.newSingleThreadExecutor(work -> new Thread(work, "verdict command"));
  private volatile String commandProblem = "";

  public VerdictDelivery(LocalStore store, Consumer<String> log) {
    this.store = store;
    this.log = log;
  }

  /**
   * Starts sending to a receiver, its backlog first. Throws {@link BadInput} if it has no token.
   */
  public void serve(OnVerdict settings) {
    settings
        .receiver()
        .ifPresent(
            receiver -> {
              VerdictSender.token(receiver.address());
              VerdictQueue queue = store.queue(receiver.queue());
              queue.address(receiver.address());
              serve(queue);
            });
  }

  private void serve(VerdictQueue queue) {
    senders.computeIfAbsent(
        queue,
        key -> {
          RepeatedTask sender =
              new RepeatedTask("verdict sender", new VerdictSender(queue)::send, this::report);
          sender.start();
          return sender;
        });
  }

  /** Also sends what waits under settings that have since been moved or removed. */
  public void serveLeftOvers() {
    store.queues().stream().filter(queue -> !queue.waiting().isEmpty()).forEach(this::serve);
  }

  private void report(String problem) {
    log.accept(
        problem.isEmpty()
            ? "The receiver is back, and has every verdict."
            : problem + " Verdicts wait on this computer.");
  }

  /** Passes on an attempt that is safe on disk. A reference unit gets no command, so no label. */
  public void announce(OnVerdict settings, Attempt attempt) {
    senders.values().forEach(RepeatedTask::wake);
    if (attempt.details().reference() == AttemptDetails.Reference.NONE) {
      settings.command().ifPresent(command -> commands.execute(() -> run(command, attempt)));
    }
  }

  private void run(VerdictCommand command, Attempt attempt) {
    try {
      command.run(attempt);
      commandProblem = "";
    } catch (RigFailure e) {
      commandProblem = "The verdict command failed for " + attempt.unit() + ".";
      log.accept(commandProblem + " " + e.getMessage());
    }
  }

  /** How many verdicts the receivers have yet to acknowledge. */
  public int undelivered() {
    return senders.keySet().stream().mapToInt(queue -> queue.waiting().size()).sum();
  }

  /** What an operator should know. */
  public List<String> problems() {
    boolean stuck = senders.values().stream().anyMatch(sender -> !sender.problem().isEmpty());
    return Stream.of(
            commandProblem,
            stuck ? "The factory's system takes no verdicts. Go on testing: they wait here." : "")
        .filter(problem -> !problem.isEmpty())
        .toList();
  }

  /** Lets the commands finish, and gives each receiver a short last try. */
  @Override
  public void close() {
    commands.shutdown();
    senders.values().forEach(sender -> sender.stop(LAST_TRY));
    try {
      if (!commands.awaitTermination(VerdictCommand.TIMEOUT.toSeconds() + 1, TimeUnit.SECONDS)) {
        log.accept(commands.shutdownNow().size() + " verdict commands were not run.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
