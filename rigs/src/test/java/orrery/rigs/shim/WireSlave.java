package orrery.rigs.shim;

import orrery.fixtures.emulator.I2cBus;

/** The modules' side of SDA and SCL: it turns the master's edges into bytes on an emulated bus. */
final class WireSlave {
  private enum Phase {
    IDLE,
    ADDRESS,
    WRITE,
    READ
  }

  private final I2cBus bus;
  private Phase phase = Phase.IDLE;
  private boolean masterSda = true;
  private boolean masterScl = true;
  private boolean slaveSda = true;
  private boolean scl = true;
  private boolean acknowledged;
  private long heldUntil;
  private long began;
  // The bus is told of a byte before its last clock, so the gap after it would look too long by
  // this.
  private long told;
  private long untold;
  private int clocks;
  private int value;

  WireSlave(I2cBus bus) {
    this.bus = bus;
  }

  boolean sda(long now) {
    settle(now);
    return masterSda && slaveSda;
  }

  boolean scl(long now) {
    settle(now);
    return scl;
  }

  void masterSda(boolean released, long now) {
    boolean before = sda(now);
    masterSda = released;
    if (scl && sda(now) != before) {
      bus.stop();
      phase = released ? Phase.IDLE : Phase.ADDRESS;
      untold = released ? now - told : untold;
      began = now;
      clocks = 0;
    }
  }

  void masterScl(boolean released, long now) {
    settle(now);
    masterScl = released;
    if (scl && !released) {
      scl = false;
      fall(now);
    }
    settle(now);
  }

  /** The clock rises only once neither side holds it, so a master that does not wait loses bits. */
  private void settle(long now) {
    if (!scl && masterScl && now >= heldUntil) {
      scl = true;
      rise(now);
    }
  }

  private void rise(long now) {
    boolean bit = masterSda && slaveSda;
    if (phase == Phase.READ) {
      acknowledged = !bit;
    } else if (clocks < 8) {
      value = (value << 1 | (bit ? 1 : 0)) & 0xFF;
      began = clocks == 0 && phase == Phase.WRITE ? now : began;
    }
    clocks++;
  }

  private void fall(long now) {
    if (phase == Phase.IDLE) {
      return;
    }
    if (clocks == 8) {
      acknowledged =
          phase == Phase.ADDRESS
              ? bus.start(value, began - untold, now)
              : phase == Phase.WRITE && bus.write(value, began - untold, now);
      told = phase == Phase.READ ? told : now;
      slaveSda = !acknowledged;
      return;
    }
    if (clocks == 9) {
      nextByte(now);
    }
    slaveSda = phase != Phase.READ || (value >> (7 - clocks) & 1) == 1;
  }

  private void nextByte(long now) {
    clocks = 0;
    untold = now - told;
    heldUntil = now + bus.stretchNanos();
    if (!acknowledged) {
      phase = Phase.IDLE;
    } else if (phase == Phase.ADDRESS) {
      phase = value % 2 == 1 ? Phase.READ : Phase.WRITE;
    }
    if (phase == Phase.READ) {
      value = bus.read(now, now);
      told = now;
    }
  }
}
