package orrery.rigs.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink.Arrival;

/**
 * Bytes from a port, stamped as they arrive by a thread that waits in the driver. The library's own
 * time-outs come in steps of 100 ms, so deadlines are kept here.
 */
final class PortReader {
  static final int WAKE_MILLIS = 100;

  // Over a minute of the fastest line. Beyond it, bytes wait in the driver as on any port.
  private static final int MOST_UNREAD = 1 << 20;
  private static final long CATCH_UP_NANOS = 50_000_000;

  private final SerialPort port;
  private final Thread reader;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Queue<Arrival> unread = new ArrayDeque<>();
  private volatile boolean stopped;
  private volatile boolean lost;

  PortReader(String name, SerialPort port) {
    this.port = port;
    reader = new Thread(this::listen, "read " + name);
    reader.setDaemon(true);
    reader.start();
  }

  /** Whether the port has gone. What came before that can still be taken. */
  boolean lost() {
    return lost;
  }

  List<Arrival> take(int most, long deadline) {
    lock.lock();
    try {
      awaitCount(most, deadline);
      // A byte that the driver has in time is not missing because a busy host woke the reader late.
      if (unread.size() < most && port.bytesAvailable() > 0) {
        awaitCount(unread.size() + 1, System.nanoTime() + CATCH_UP_NANOS);
      }
      List<Arrival> taken = new ArrayList<>();
      while (taken.size() < most && !unread.isEmpty()) {
        taken.add(unread.remove());
      }
      changed.signalAll();
      return taken;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RigFailure("The run was interrupted.", e);
    } finally {
      lock.unlock();
    }
  }

  private void awaitCount(int count, long deadline) throws InterruptedException {
    while (unread.size() < count && !lost && deadline > System.nanoTime()) {
      changed.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  private void listen() {
    byte[] buffer = new byte[4096];
    while (!stopped && !lost) {
      int count = port.readBytes(buffer, buffer.length);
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

  /** Ends the reader, which would otherwise take a byte meant for the port's next user. */
  void stop() throws InterruptedException {
    lock.lock();
    try {
      stopped = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
    port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
    reader.join(10L * WAKE_MILLIS);
  }
}
