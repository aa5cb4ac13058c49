package orrery.rigs.serial;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ToIntFunction;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink.Arrival;

/**
 * Bytes from a port, stamped as they arrive by a thread that waits in the driver. jSerialComm's own
 * time-outs come in steps of 100 ms, so deadlines are kept here.
 */
final class PortReader {
  // Over a minute of the fastest line. Beyond it, bytes wait in the driver as on any port.
  private static final int MOST_UNREAD = 1 << 20;
  private static final long STOP_MILLIS = 1000;

  private final ToIntFunction<byte[]> source;
  private final Thread reader;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Queue<Arrival> unread = new ArrayDeque<>();
  private volatile long lastArrival = System.nanoTime();
  private volatile boolean stopped;
  private volatile boolean lost;

  /** The source fills a buffer and gives the count, which is negative once the port has gone. */
  PortReader(String name, ToIntFunction<byte[]> source) {
    this.source = source;
    reader = new Thread(this::listen, "read " + name);
    reader.setDaemon(true);
    reader.start();
  }

  /** Whether the port has gone. What came before that can still be taken. */
  boolean lost() {
    return lost;
  }

  long lastArrival() {
    return lastArrival;
  }

  /** Waits until it holds so many bytes, the deadline passes or the port goes; gives the count. */
  int await(int count, long deadline) {
    lock.lock();
    try {
      while (unread.size() < count && !lost && deadline > System.nanoTime()) {
        changed.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      }
      return unread.size();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RigFailure("The run was interrupted.", e);
    } finally {
      lock.unlock();
    }
  }

  List<Arrival> take(int most) {
    lock.lock();
    try {
      List<Arrival> taken = new ArrayList<>();
      while (taken.size() < most && !unread.isEmpty()) {
        taken.add(unread.remove());
      }
      changed.signalAll();
      return taken;
    } finally {
      lock.unlock();
    }
  }

  private void listen() {
    byte[] buffer = new byte[4096];
    while (!stopped && !lost) {
      int count = source.applyAsInt(buffer);
      long now = System.nanoTime();
      if (count != 0) {
        store(buffer, count, now);
      }
    }
  }

  private void store(byte[] buffer, int count, long now) {
    lock.lock();
    try {
      lost = count < 0;
      lastArrival = now;
      for (int i = 0; i < count; i++) {
        unread.add(new Arrival(buffer[i] & 0xFF, now));
      }
      changed.signalAll();
      while (unread.size() > MOST_UNREAD && !stopped) {
        changed.awaitUninterruptibly();
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Ends the reader, which would otherwise take a byte meant for the port's next user.
   *
   * @param wake makes the source return
   */
  void stop(Runnable wake) throws InterruptedException {
    lock.lock();
    try {
      stopped = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
    wake.run();
    reader.join(STOP_MILLIS);
  }
}
