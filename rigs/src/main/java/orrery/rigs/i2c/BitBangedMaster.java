package orrery.rigs.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink.Ack;
import orrery.rigs.rig.I2cLink.Beat;

/** A master on two GPIO lines. It pauses inside a transaction and sees each acknowledgement. */
final class BitBangedMaster implements I2cMaster {
  private final I2cSignals wire;
  private final Clock clock;
  private final Runnable unclaim;
  private boolean knownIdle;
  private long stopped;

  BitBangedMaster(I2cSignals wire, Clock clock, Runnable unclaim) {
    this.wire = wire;
    this.clock = clock;
    this.unclaim = unclaim;
  }

  @Override
  public boolean pausesInsideTransactions() {
    return true;
  }

  @Override
  public List<Beat> write(I2cAddress address, Bytes bytes, Duration betweenBytes, long since) {
    return transaction(
        started -> {
          long gapNanos = started - since;
          if (!wire.send(address.eightBit())) {
            return List.of(new Beat(bytes.get(0), Ack.NO_ANSWER, true, gapNanos, clock.nanos()));
          }
          Beat last = send(bytes.get(0), true, gapNanos);
          List<Beat> beats = new ArrayList<>(List.of(last));
          for (int i = 1; i < bytes.size() && last.ack() == Ack.ACK; i++) {
            clock.sleepUntil(last.nanos() + betweenBytes.toNanos());
            last = send(bytes.get(i), false, clock.nanos() - last.nanos());
            beats.add(last);
          }
          return beats;
        });
  }

  private Beat send(int value, boolean first, long gapNanos) {
    Ack ack = wire.send(value) ? Ack.ACK : Ack.NAK;
    return new Beat(value, ack, first, gapNanos, clock.nanos());
  }

  @Override
  public List<Beat> read(I2cAddress address, int count, Duration betweenBytes, long since) {
    return transaction(
        started -> {
          long gapNanos = started - since;
          if (!wire.send(address.eightBit() | 1)) {
            return List.of(new Beat(0, Ack.NO_ANSWER, true, gapNanos, clock.nanos()));
          }
          List<Beat> beats = new ArrayList<>();
          for (int i = 0; i < count; i++) {
            if (i > 0) {
              long last = beats.get(i - 1).nanos();
              clock.sleepUntil(last + betweenBytes.toNanos());
              gapNanos = clock.nanos() - last;
            }
            int value = wire.receive(i < count - 1);
            beats.add(new Beat(value, Ack.ACK, i == 0, gapNanos, clock.nanos()));
          }
          return beats;
        });
  }

  @Override
  public boolean probe(I2cAddress address) {
    return transaction(started -> wire.send(address.eightBit()));
  }

  @Override
  public long ended() {
    return knownIdle ? stopped : clock.nanos();
  }

  private <T> T transaction(LongFunction<T> body) {
    try {
      if (!knownIdle) {
        wire.clear();
      }
      knownIdle = false;
      T result = body.apply(wire.start());
      stopped = wire.stop();
      knownIdle = true;
      return result;
    } finally {
      wire.release();
    }
  }

  @Override
  public void close() {
    wire.close();
    unclaim.run();
  }
}
