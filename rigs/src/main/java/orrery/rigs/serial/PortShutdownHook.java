package orrery.rigs.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps ports open after Ctrl-C for as long as they are in use. jSerialComm closes them all from a
 * shutdown hook of its own, which would race with putting a unit's settings back.
 */
final class PortShutdownHook {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final long MOST_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final Set<PortLink> OPEN = ConcurrentHashMap.newKeySet();

  static {
    SerialPort.addShutdownHook(new Thread(PortShutdownHook::linger, "last call"));
  }

  private PortShutdownHook() {}

  static void watch(PortLink link) {
    OPEN.add(link);
  }

  static void forget(PortLink link) {
    OPEN.remove(link);
  }

  private static void linger() {
    long start = System.nanoTime();
    while (System.nanoTime() - start < MOST_NANOS
        && OPEN.stream()
            .anyMatch(link -> System.nanoTime() - IDLE_NANOS < Math.max(start, link.busyUntil()))) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }
}
