package orrery.suites.line.delivery;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import orrery.suites.line.history.HistoryUnavailable;

/** Work that is done in the background: at once, whenever it is woken, and every two seconds. */
public final class RepeatedTask {
  private static final Duration AGAIN = Duration.ofSeconds(2);

  private final Work work;
  private final Consumer<String> onChange;
  private final Semaphore wakes = new Semaphore(0);
  private final Thread thread;
  private volatile boolean stopping;
  private volatile String problem = "";

  /** One round, which says why it could not be finished. */
  public interface Work {
    Optional<String> run() throws InterruptedException;
  }

  /**
   * Starts nothing yet.
   *
   * @param onChange told of the problem when one starts, and of empty text when it has passed
   */
  public RepeatedTask(String name, Work work, Consumer<String> onChange) {
    this.work = work;
    this.onChange = onChange;
    thread = new Thread(this::repeat, name);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  /** Does nothing while there is a problem, so that a busy line does not hammer what is down. */
  public void wake() {
    if (problem.isEmpty()) {
      wakes.release();
    }
  }

  /** Why the latest round failed, or empty. */
  public String problem() {
    return problem;
  }

  private void repeat() {
    try {
      boolean last = false;
      while (!last) {
        last = stopping;
        wakes.drainPermits();
        round();
        if (!stopping) {
          wakes.tryAcquire(AGAIN.toMillis(), TimeUnit.MILLISECONDS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void round() throws InterruptedException {
    String before = problem;
    try {
      problem = work.run().orElse("");
    } catch (RuntimeException e) {
      problem = e instanceof HistoryUnavailable ? String.valueOf(e.getMessage()) : e.toString();
    }
    if (before.isEmpty() != problem.isEmpty()) {
      onChange.accept(problem);
    }
  }

  /** Has one last round done, and waits for it no longer than this. */
  public void stop(Duration patience) {
    stopping = true;
    wakes.release();
    try {
      thread.join(patience.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }
}
