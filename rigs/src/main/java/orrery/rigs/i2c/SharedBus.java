package orrery.rigs.i2c;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import orrery.rigs.rig.Clock;

/** One bus, on which all the rigs of this process take turns, a transaction at a time. */
final class SharedBus {
  private static final Map<String, SharedBus> OPEN = new HashMap<>();
  // Fair, so that one slot's long write cannot starve the others.
  private final Lock turn = new ReentrantLock(true);
  private final String name;
  private final I2cMaster master;
  private final Clock clock;
  private long idleSince;
  private int users;

  private SharedBus(String name, I2cMaster master, Clock clock) {
    this.name = name;
    this.master = master;
    this.clock = clock;
    this.idleSince = clock.nanos();
  }

  /** The bus of this name, opened if no other rig has it. Each caller must {@link #leave}. */
  static SharedBus join(String name, Clock clock, Supplier<I2cMaster> opener) {
    synchronized (OPEN) {
      SharedBus bus = OPEN.computeIfAbsent(name, key -> new SharedBus(key, opener.get(), clock));
      bus.users++;
      return bus;
    }
  }

  void leave() {
    synchronized (OPEN) {
      users--;
      if (users == 0) {
        OPEN.remove(name);
        turn.lock();
        try {
          master.close();
        } finally {
          turn.unlock();
        }
      }
    }
  }

  boolean pausesInsideTransactions() {
    return master.pausesInsideTransactions();
  }

  /** Runs a transaction once the bus has been idle for so long, whoever used it last. */
  <T> T transact(Duration idle, Function<I2cMaster, T> transaction) {
    turn.lock();
    try {
      clock.sleepUntil(idleSince + idle.toNanos());
      return transaction.apply(master);
    } finally {
      idleSince = master.ended();
      turn.unlock();
    }
  }
}
