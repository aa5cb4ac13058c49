package orrery.suites.line.station;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryUnavailable;

/** Carries the outbox to the database in the background, and keeps trying while that is away. */
final class HistoryUploader implements AutoCloseable {
  private static final Duration AGAIN = Duration.ofSeconds(2);

  private final History history;
  private final PageRevision changes;
  private final Consumer<String> log;
  private final Semaphore work = new Semaphore(1);
  private final Thread thread = new Thread(this::run, "courier");
  private volatile boolean open = true;
  private volatile String notice = "";

  HistoryUploader(History history, PageRevision changes, Consumer<String> log) {
    this.history = history;
    this.changes = changes;
    this.log = log;
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  void wake() {
    if (notice.isEmpty()) {
      work.release();
    }
  }

  /** What the operator should know while the database is away; otherwise empty. */
  String notice() {
    return notice;
  }

  private void run() {
    try {
      while (open) {
        if (work.tryAcquire(AGAIN.toMillis(), TimeUnit.MILLISECONDS)) {
          work.drainPermits();
        }
        deliver();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void deliver() {
    String before = notice;
    try {
      history.send();
      notice = "";
      if (!before.isEmpty()) {
        log.accept("The database is back, and the backlog has been sent.");
      }
    } catch (HistoryUnavailable e) {
      notice = "The database is away. Go on testing: verdicts are kept here until it is back.";
      if (before.isEmpty()) {
        log.accept("Verdicts are kept on this computer until this passes. " + e.getMessage());
      }
    }
    if (!before.equals(notice)) {
      changes.announce();
    }
  }

  /** Makes one last try. What is left is sent when the station next starts. */
  @Override
  public void close() {
    open = false;
    work.release();
    deliver();
  }
}
