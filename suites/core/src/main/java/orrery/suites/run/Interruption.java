package orrery.suites.run;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import orrery.suites.session.Session;

/** A request to stop testing, from Ctrl-C or another thread. The unit is still put back. */
public final class Interruption {
  /** Long enough to search for a lost unit and then restore it. */
  private static final Duration TIME_TO_RESTORE = Duration.ofSeconds(45);

  private Optional<Session> running = Optional.empty();
  private boolean requested;

  /** Keeps the process from ending until it is closed. */
  public interface Hold extends AutoCloseable {
    @Override
    void close();
  }

  /** Ends the running case early, and every later one. */
  public synchronized void request() {
    requested = true;
    running.ifPresent(Session::interrupt);
  }

  public synchronized boolean isRequested() {
    return requested;
  }

  /** Makes this the session that a request reaches, even one that came before. */
  synchronized Session watch(Session session) {
    running = Optional.of(session);
    if (requested) {
      session.interrupt();
    }
    return session;
  }

  /** Turns Ctrl-C into a request. Close the hold once the unit is back and the result is kept. */
  public Hold onShutdown() {
    CountDownLatch done = new CountDownLatch(1);
    Thread hook = new Thread(() -> requestAndWait(done), "orrery-restore");
    Runtime.getRuntime().addShutdownHook(hook);
    return () -> {
      done.countDown();
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException exiting) {
        // The process is already ending, and the hook has nothing left to wait for.
      }
    };
  }

  private void requestAndWait(CountDownLatch done) {
    request();
    try {
      if (!done.await(TIME_TO_RESTORE.toSeconds(), TimeUnit.SECONDS)) {
        System.err.println(
            "The unit may not be as it came. Run orrery recover with the same rig flags.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
