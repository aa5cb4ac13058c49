package orrery.rigs.emulated;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.emulator.I2cBus;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.I2cLink;

/** An I²C master on virtual time, with the limits of a kernel bus or of a bit-banged one. */
final class VirtualI2c implements I2cLink {
  private static final long LONG_AGO = -1_000_000_000;

  private final VirtualClock clock;
  private final boolean bitBanged;
  private I2cBus bus;
  private long lastEnded = LONG_AGO;

  VirtualI2c(VirtualClock clock, boolean bitBanged) {
    this.clock = clock;
    this.bitBanged = bitBanged;
    this.bus = new I2cBus(List.of(clock.unit()));
  }

  /** The unit has been swapped. */
  void reconnect() {
    bus = new I2cBus(List.of(clock.unit()));
  }

  @Override
  public boolean pausesInsideTransactions() {
    return bitBanged;
  }

  @Override
  public List<Beat> write(I2cAddress address, Bytes bytes, Gaps gaps) {
    Duration opening =
        bitBanged
            ? gaps.betweenTransactions()
            : longer(gaps.betweenBytes(), gaps.betweenTransactions());
    List<Beat> beats = new ArrayList<>();
    Ack ack = Ack.ACK;
    for (int i = 0; i < bytes.size() && ack == Ack.ACK; i++) {
      boolean opens = i == 0 || !bitBanged;
      long gap = pause(opens ? opening : gaps.betweenBytes());
      if (opens && !start(address.eightBit())) {
        ack = Ack.NO_ANSWER;
      } else if (!bus.write(bytes.get(i), clock.nanos(), endOfByte())) {
        // The kernel does not say whether the address or the byte was refused.
        ack = bitBanged ? Ack.NAK : Ack.NO_ANSWER;
      }
      beats.add(new Beat(bytes.get(i), ack, opens, gap, ended()));
    }
    bus.stop();
    return beats;
  }

  @Override
  public List<Beat> read(I2cAddress address, int count, Gaps gaps) {
    long gap = pause(longer(gaps.betweenReads(), gaps.betweenTransactions()));
    if (!start(address.eightBit() | 1)) {
      return List.of(new Beat(0, Ack.NO_ANSWER, true, gap, ended()));
    }
    List<Beat> beats = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long before = i == 0 ? gap : pause(gaps.betweenBytes());
      int value = bus.read(clock.nanos(), endOfByte());
      beats.add(new Beat(value, Ack.ACK, i == 0, before, ended()));
    }
    bus.stop();
    return beats;
  }

  @Override
  public boolean probe(I2cAddress address) {
    pause(Gaps.MANUAL.betweenTransactions());
    boolean answered = start(address.eightBit());
    bus.stop();
    return answered;
  }

  private long pause(Duration gap) {
    clock.sleepUntil(lastEnded + gap.toNanos());
    return clock.nanos() - lastEnded;
  }

  private boolean start(int addressByte) {
    lastEnded = clock.nanos() + I2cBus.BYTE_NANOS;
    return bus.start(addressByte, clock.nanos(), lastEnded);
  }

  private long endOfByte() {
    lastEnded = clock.nanos() + I2cBus.BYTE_NANOS + bus.stretchNanos();
    return lastEnded;
  }

  private long ended() {
    clock.unit().advanceTo(lastEnded);
    return lastEnded;
  }

  private static Duration longer(Duration one, Duration other) {
    return one.compareTo(other) >= 0 ? one : other;
  }
}
