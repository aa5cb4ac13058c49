package orrery.rigs.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;

/** An open serial port. No call on it blocks for ever, whatever the driver does. */
final class PortLink implements SerialLink {
  // What a USB adapter may still hold when the driver has nothing left: up to 16 ms.
  private static final long ADAPTER_NANOS = 20_000_000;
  private static final Duration STALL = Duration.ofSeconds(2);
  private static final int CHUNK = 256;

  private final String name;
  private final SerialPort port;
  private final Clock clock;
  private final PortReader inbox;
  private final ExecutorService writer;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile int baud;
  private volatile boolean stalled;
  private volatile long busyUntil;

  // The wire is idle between these two: by the clock before the last write, and by that after it.
  private volatile long sentAt;
  private volatile long surelySentAt;

  PortLink(String name, SerialPort port, Clock clock) {
    this.name = name;
    this.port = port;
    this.clock = clock;
    baud = port.getBaudRate();
    sentAt = clock.nanos();
    busyUntil = sentAt;
    surelySentAt = sentAt - ADAPTER_NANOS;
    inbox = new PortReader(name, port);
    writer =
        Executors.newSingleThreadExecutor(
            work -> {
              Thread thread = new Thread(work, "write " + name);
              thread.setDaemon(true);
              return thread;
            });
    PortShutdownHook.watch(this);
  }

  @Override
  public void write(Bytes bytes) {
    for (int at = 0; at < bytes.size(); at += CHUNK) {
      requireAlive();
      byte[] chunk = bytes.slice(at, at + CHUNK).toArray();
      long due = Math.max(surelySentAt, clock.nanos()) + Uart.wireNanos(chunk.length, baud);
      busyUntil = due;
      // On another thread, because a write to a stuck driver cannot be timed out or interrupted.
      if (!outcome(writer.submit(() -> hand(chunk)), due + STALL.toNanos())) {
        throw gone();
      }
    }
  }

  private boolean hand(byte[] chunk) {
    long before = clock.nanos();
    int written = port.writeBytes(chunk, chunk.length);
    long wire = Uart.wireNanos(chunk.length, baud);
    sentAt = Math.max(sentAt, before) + wire;
    surelySentAt = Math.max(surelySentAt, clock.nanos()) + wire;
    return written == chunk.length;
  }

  // An interrupt is kept for later: half a command must not be left on the wire.
  private boolean outcome(Future<Boolean> write, long deadline) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return write.get(deadline - clock.nanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (TimeoutException e) {
      throw stall();
    } catch (ExecutionException e) {
      throw new RigFailure("Cannot write to " + name + ": " + e.getCause(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public long sentAt() {
    return sentAt;
  }

  @Override
  public List<Arrival> read(int most, long deadlineNanos) {
    busyUntil = deadlineNanos;
    List<Arrival> arrivals = inbox.take(most, deadlineNanos);
    busyUntil = clock.nanos();
    if (arrivals.size() < most) {
      requireAlive();
    }
    return arrivals;
  }

  @Override
  public int baud() {
    return baud;
  }

  @Override
  public boolean setBaud(int wanted) {
    requireAlive();
    if (wanted == baud) {
      return true;
    }
    drain();
    if (wanted > 0 && port.setBaudRate(wanted)) {
      baud = wanted;
      return true;
    }
    if (!port.setBaudRate(baud)) {
      throw gone();
    }
    return false;
  }

  private void drain() {
    clock.sleepUntil(surelySentAt + ADAPTER_NANOS);
    if (port.bytesAwaitingWrite() > 0) {
      if (!clock.await(() -> port.bytesAwaitingWrite() <= 0, STALL)) {
        throw stall();
      }
      clock.sleep(Duration.ofNanos(ADAPTER_NANOS));
    }
  }

  /** The last moment at which it was, or will be, in use. */
  long busyUntil() {
    return busyUntil;
  }

  /** Closes the port once all that was written has left, for closing discards the rest. */
  void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      try {
        if (!stalled && !inbox.lost()) {
          drain();
        }
      } finally {
        inbox.stop();
      }
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      writer.shutdown();
      port.closePort();
      PortShutdownHook.forget(this);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void requireAlive() {
    if (closed.get()) {
      throw new RigFailure(name + " has been closed.");
    }
    if (inbox.lost()) {
      throw gone();
    }
    if (stalled) {
      throw stall();
    }
  }

  private RigFailure gone() {
    return new RigFailure(
        "Lost %s in the middle of the run. Check that the cable and its adapter are plugged in, or that the emulator is still running."
            .formatted(name));
  }

  private RigFailure stall() {
    stalled = true;
    return new RigFailure(
        "%s has taken no bytes for %s s. Unplug its adapter and plug it in again, or check the program at the other end."
            .formatted(name, STALL.toSeconds()));
  }
}
