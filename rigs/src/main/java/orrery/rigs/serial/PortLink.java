package orrery.rigs.serial;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;

/** An open serial port, near or far. No call on it blocks for ever, whatever the driver does. */
final class PortLink implements SerialLink {
  /** How long a port may take no bytes before the rig has failed. */
  static final Duration STALL = Duration.ofSeconds(2);

  // What a USB adapter may still hold when the driver has nothing left: up to 16 ms.
  private static final long ADAPTER_NANOS = 20_000_000;
  private static final int CHUNK = 256;

  private final String name;
  private final SerialChannel channel;
  private final Clock clock;
  private final ExecutorService writer;
  // Made beforehand: linking a lambda takes milliseconds, at a moment that is being timed.
  private final Callable<Boolean> awaitEmpty;
  private final Map<Integer, SpeedSupport> tried = new ConcurrentHashMap<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile int baud;
  private volatile @Nullable RigFailure failure;
  private volatile long busyUntil;

  // The wire is idle between these two: by the clock before the last write, and by that after it.
  private volatile long sentAt;
  private volatile long surelySentAt;

  // When the last write began, and the last run of writes that left the wire no pause.
  private volatile long wroteAt;
  private volatile long burstAt;
  private volatile boolean drained = true;

  /** Takes over a channel that runs at this speed, as far as {@code support} says. */
  PortLink(String name, SerialChannel channel, int baud, SpeedSupport support, Clock clock) {
    this.name = name;
    this.channel = channel;
    this.clock = clock;
    this.baud = baud;
    tried.put(baud, support);
    awaitEmpty = () -> channel.awaitEmpty(wroteAt);
    sentAt = clock.nanos();
    busyUntil = sentAt;
    surelySentAt = sentAt;
    burstAt = sentAt;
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
      drained = false;
      if (!unlessStalled(() -> hand(chunk), due)) {
        throw channel.gone();
      }
    }
  }

  private boolean hand(byte[] chunk) {
    long before = clock.nanos();
    boolean taken = channel.write(chunk);
    long wire = Uart.wireNanos(chunk.length, baud);
    wroteAt = before;
    burstAt = before > surelySentAt ? before : burstAt;
    sentAt = Math.max(sentAt, before) + wire;
    surelySentAt = Math.max(surelySentAt, clock.nanos()) + wire;
    return taken;
  }

  // On another thread, because a call into a stuck driver cannot be timed out or interrupted.
  // An interrupt is kept for later: half a command must not be left on the wire.
  private boolean unlessStalled(Callable<Boolean> call, long due) {
    Future<Boolean> outcome = writer.submit(call);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return outcome.get(due + STALL.toNanos() - clock.nanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (TimeoutException e) {
      throw broken(channel.stalled());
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
    boolean waits = deadlineNanos > clock.nanos();
    PortReader inbox = channel.inbox();
    if (inbox.await(most, deadlineNanos) < most && isAlive()) {
      ask(
          () -> {
            channel.catchUp(most, waits);
            return true;
          });
    }
    List<Arrival> arrivals = inbox.take(most);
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
    if (wanted <= 0 || tried.getOrDefault(wanted, SpeedSupport.SHOWN).isLacking()) {
      return false;
    }
    if (attempt(wanted).isLacking()) {
      goBack();
      return false;
    }
    baud = wanted;
    return true;
  }

  @Override
  public SpeedSupport support(int wanted) {
    if (wanted <= 0) {
      return SpeedSupport.lacking("no port runs at " + wanted + " baud");
    }
    SpeedSupport support = tried.get(wanted);
    if (support == null) {
      requireAlive();
      support = attempt(wanted);
      goBack();
    }
    return support;
  }

  private SpeedSupport attempt(int wanted) {
    drain();
    SpeedSupport support = ask(() -> channel.apply(wanted));
    tried.put(wanted, support);
    return support;
  }

  private void goBack() {
    if (ask(() -> channel.apply(baud)).isLacking()) {
      // Whatever was sent now would leave at an unknown speed.
      throw broken(channel.gone());
    }
  }

  @Override
  public OptionalLong awaitSent() {
    requireAlive();
    if (!drained) {
      clock.sleepUntil(surelySentAt);
      drained = unlessStalled(awaitEmpty, clock.nanos());
    }
    return drained ? OptionalLong.of(clock.nanos()) : OptionalLong.empty();
  }

  @Override
  public void awaitDelivered() {
    if (delays().network().isPresent()) {
      requireAlive();
      drain();
    }
  }

  private void drain() {
    if (drained) {
      return;
    }
    long way = delays().network().map(network -> network.longest().toNanos()).orElse(0L);
    clock.sleepUntil(surelySentAt + way + ADAPTER_NANOS);
    if (ask(channel::awaitHeldBytes)) {
      // They may have got to the wire only now.
      long burst = Math.min(surelySentAt - burstAt, STALL.toNanos());
      clock.sleep(Duration.ofNanos(burst + ADAPTER_NANOS));
    }
    drained = true;
  }

  /** Asks the channel something. If that fails, the port is not used again. */
  private <T> T ask(Supplier<T> call) {
    try {
      return call.get();
    } catch (RigFailure e) {
      throw Thread.currentThread().isInterrupted() ? e : broken(e);
    }
  }

  /** Makes every later call fail in the same way, at once. */
  private RigFailure broken(RigFailure cause) {
    failure = cause;
    return cause;
  }

  @Override
  public LinkDelays delays() {
    return channel.delays();
  }

  @Override
  public List<String> otherUsers() {
    return channel.otherUsers();
  }

  /** The last moment at which it was, or will be, in use. */
  long busyUntil() {
    return busyUntil;
  }

  /** Closes the port once all that was written has left, for closing discards the rest. */
  void close() {
    boolean alive = isAlive();
    if (closed.getAndSet(true)) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      try {
        if (alive) {
          drain();
        }
      } finally {
        channel.close();
      }
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      writer.shutdown();
      PortShutdownHook.forget(this);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean isAlive() {
    return !closed.get() && !channel.inbox().lost() && failure == null;
  }

  private void requireAlive() {
    if (closed.get()) {
      throw new RigFailure(name + " has been closed.");
    }
    RigFailure earlier = failure;
    if (earlier != null) {
      throw new RigFailure(String.valueOf(earlier.getMessage()));
    }
    if (channel.inbox().lost()) {
      throw channel.gone();
    }
  }
}
