package orrery.rigs.pty;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.emulator.Emulator;
import orrery.rigs.host.RealClock;
import orrery.rigs.rig.RigFailure;

/** An emulator served on a pseudo-terminal in real time. Any thread may use it. */
public final class PtyModule implements AutoCloseable {
  // A change of speed wakes nobody, and a late wake-up shows only against a planned one.
  private static final long ATTENTIVE_NANOS = 5_000_000;
  private static final long IDLE_NANOS = 50_000_000;
  private static final long IDLE_AFTER_NANOS = 2_000_000_000L;
  private static final long LATE_NANOS = 2_000_000;

  private final Emulator emulator;
  private final Consumer<Emulator> beforeReplies;
  private final Pty pty;
  private final PtyBridge splice;
  private final long origin;
  private final Thread server = new Thread(this::run, "emulator");
  private long plannedLook;
  private long lastStir;
  private boolean closed;
  private @Nullable RuntimeException failure;

  private PtyModule(Emulator emulator, Consumer<Emulator> beforeReplies) {
    this.emulator = emulator;
    this.beforeReplies = beforeReplies;
    pty = Pty.open(emulator.baud() > 0 ? emulator.baud() : emulator.profile().baud());
    splice = new PtyBridge(pty, emulator);
    origin = System.nanoTime() - emulator.now();
    plannedLook = emulator.now();
  }

  /** Serves an emulator, which from now on may be touched only through this. */
  public static PtyModule serve(Emulator emulator) {
    return serve(emulator, unit -> {});
  }

  /**
   * As {@link #serve(Emulator)}.
   *
   * @param beforeReplies runs each time the emulator has moved on, before the host can tell
   */
  public static PtyModule serve(Emulator emulator, Consumer<Emulator> beforeReplies) {
    PtyModule module = new PtyModule(emulator, beforeReplies);
    module.server.setDaemon(true);
    module.server.start();
    return module;
  }

  /** The device for a host to open. */
  public Path path() {
    return pty.path();
  }

  /** Reads something from the emulator as it is at this moment. */
  public synchronized <T> T ask(Function<Emulator, T> question) {
    catchUp();
    return question.apply(emulator);
  }

  /** Does something to the emulator at this moment: a key, the power, a jumper. */
  public synchronized void act(Consumer<Emulator> action) {
    catchUp();
    action.accept(emulator);
    lastStir = now();
    pty.ring();
  }

  /** How many bytes the module has sent that no host has read. */
  public synchronized int unread() {
    catchUp();
    return pty.unread();
  }

  /** Waits until all that was written has been carried out; false if the time ran out first. */
  public boolean settle(Duration atMost) {
    return new RealClock().await(() -> ask(unit -> splice.isQuiet()), atMost);
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  private void catchUp() {
    if (failure != null) {
      throw failure;
    }
    if (closed) {
      throw new RigFailure("The emulator on " + path() + " has been closed.");
    }
    if (look()) {
      pty.ring();
    }
  }

  private boolean look() {
    boolean stirred = splice.look(this::now, now() - plannedLook > LATE_NANOS);
    beforeReplies.accept(emulator);
    splice.deliver();
    if (stirred) {
      lastStir = emulator.now();
    }
    long pause = emulator.now() - lastStir < IDLE_AFTER_NANOS ? ATTENTIVE_NANOS : IDLE_NANOS;
    plannedLook = Math.min(splice.nextLook(), emulator.now() + pause);
    return stirred;
  }

  private void run() {
    try {
      while (true) {
        long until;
        boolean forBytes;
        synchronized (this) {
          if (closed) {
            return;
          }
          look();
          until = plannedLook;
          forBytes = splice.hasRoom();
        }
        pty.await(until - now(), forBytes);
      }
    } catch (RuntimeException e) {
      synchronized (this) {
        failure = e;
      }
    } finally {
      synchronized (this) {
        closed = true;
        pty.close();
      }
    }
  }

  /** To a host that has the port open, this is a pulled cable. */
  @Override
  public void close() {
    synchronized (this) {
      if (!closed) {
        closed = true;
        pty.ring();
      }
    }
    try {
      server.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
