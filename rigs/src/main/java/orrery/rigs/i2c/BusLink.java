package orrery.rigs.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.host.PortLock;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.RigFailure;

/** One rig's use of a bus: it keeps that rig's gaps, and claims each address that it talks to. */
final class BusLink implements I2cLink, AutoCloseable {
  private final String busName;
  private final I2cAddress home;
  private final PortLock homeClaim;
  private final SharedBus bus;
  private final Clock clock;
  private I2cAddress last;
  private @Nullable PortLock awayClaim;
  private long lastEnd;
  private volatile boolean closed;

  BusLink(String busName, I2cAddress home, Clock clock, Supplier<I2cMaster> opener) {
    this.busName = busName;
    this.home = home;
    this.last = home;
    this.clock = clock;
    this.homeClaim = PortLock.take(place(busName, home));
    try {
      this.bus = SharedBus.join(busName, clock, opener);
    } catch (RuntimeException e) {
      homeClaim.close();
      throw e;
    }
    this.lastEnd = clock.nanos();
  }

  static String place(String busName, I2cAddress address) {
    return "%s:0x%02X".formatted(busName, address.sevenBit());
  }

  @Override
  public boolean pausesInsideTransactions() {
    return bus.pausesInsideTransactions();
  }

  @Override
  public List<Beat> write(I2cAddress address, Bytes bytes, Gaps gaps) {
    claim(address);
    return transfer(
        bytes.size(),
        Duration.ZERO,
        gaps,
        (master, at, count) ->
            master.write(address, bytes.slice(at, at + count), gaps.betweenBytes(), lastEnd));
  }

  @Override
  public List<Beat> read(I2cAddress address, int count, Gaps gaps) {
    claim(address);
    return transfer(
        count,
        gaps.betweenReads(),
        gaps,
        (master, at, part) -> master.read(address, part, gaps.betweenBytes(), lastEnd));
  }

  private interface Part {
    List<Beat> on(I2cMaster master, int at, int count);
  }

  /** One transaction; or, where the master cannot pause inside one, one for each byte. */
  private List<Beat> transfer(int count, Duration pause, Gaps gaps, Part part) {
    boolean whole = pausesInsideTransactions();
    int step = whole ? count : 1;
    Duration before = whole ? pause : Collections.max(List.of(pause, gaps.betweenBytes()));
    List<Beat> beats = new ArrayList<>();
    for (int at = 0; at < count; at += step) {
      int from = at;
      beats.addAll(after(before, gaps, master -> part.on(master, from, step)));
      if (beats.get(beats.size() - 1).ack() != Ack.ACK) {
        break;
      }
    }
    return beats;
  }

  @Override
  public boolean probe(I2cAddress address) {
    return after(Duration.ZERO, Gaps.MANUAL, master -> master.probe(address));
  }

  /** Waits out this unit's own pause off the bus, so that other rigs can use it meanwhile. */
  private <T> T after(Duration pause, Gaps gaps, Function<I2cMaster, T> transaction) {
    if (closed) {
      throw new RigFailure(place(busName, home) + " was used after its rig was closed.");
    }
    clock.sleepUntil(lastEnd + Math.max(pause.toNanos(), gaps.betweenTransactions().toNanos()));
    return bus.transact(
        gaps.betweenTransactions(),
        master -> {
          try {
            return transaction.apply(master);
          } finally {
            lastEnd = master.ended();
          }
        });
  }

  /**
   * A unit whose address was changed, or is being sought, must not turn out to be another run's.
   */
  private void claim(I2cAddress address) {
    if (!address.equals(last)) {
      PortLock next = address.equals(home) ? null : PortLock.take(place(busName, address));
      releaseAway();
      awayClaim = next;
      last = address;
    }
  }

  private void releaseAway() {
    if (awayClaim != null) {
      awayClaim.close();
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      bus.leave();
      releaseAway();
      homeClaim.close();
    }
  }
}
