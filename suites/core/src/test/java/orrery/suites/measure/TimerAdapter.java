package orrery.suites.measure;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.rigs.rig.SpeedSupport;

/** A USB adapter on virtual time, which hands replies over on the ticks of its timer alone. */
final class TimerAdapter implements SerialLink {
  private static final int PACKET = 62;

  private final Rig rig;
  private final SerialLink link;
  private final long period;
  private final LinkDelays told;
  private final List<Arrival> held = new ArrayList<>();
  private final Deque<Arrival> handed = new ArrayDeque<>();
  private long tick;

  private TimerAdapter(Rig rig, Duration timer, long seed, LinkDelays told) {
    this.rig = rig;
    this.told = told;
    link = (SerialLink) rig.link();
    period = timer.toNanos();
    tick = rig.clock().nanos() + new SplittableRandom(seed).nextLong(period);
  }

  /** The rig behind an adapter of which the host is told only so much. */
  static Rig before(Rig rig, Duration timer, long seed, LinkDelays told) {
    TimerAdapter adapter = new TimerAdapter(rig, timer, seed, told);
    return new Rig(
        rig.wiring(), adapter.new Time(), adapter, rig.senses(), rig.controls(), rig.release());
  }

  /** The timer goes on ticking while the host sleeps. */
  private final class Time implements Clock {
    @Override
    public long nanos() {
      return rig.clock().nanos();
    }

    @Override
    public void sleepUntil(long nanos) {
      while (nanos() < nanos) {
        advance(nanos);
      }
    }

    @Override
    public boolean await(BooleanSupplier condition, Duration atMost) {
      return rig.clock().await(condition, atMost);
    }
  }

  /** Moves on to the next tick or a full packet, or else to a deadline. */
  private void advance(long deadline) {
    held.addAll(link.read(PACKET - held.size(), Math.min(tick, deadline)));
    long now = rig.clock().nanos();
    if (now >= tick || held.size() == PACKET) {
      held.forEach(each -> handed.add(new Arrival(each.value(), now)));
      held.clear();
      tick = now < tick ? now + period : tick + ((now - tick) / period + 1) * period;
    }
  }

  @Override
  public List<Arrival> read(int most, long deadlineNanos) {
    do {
      advance(handed.size() < most ? deadlineNanos : rig.clock().nanos());
    } while (handed.size() < most && rig.clock().nanos() < deadlineNanos);
    return Stream.generate(handed::remove).limit(Math.min(most, handed.size())).toList();
  }

  @Override
  public void write(Bytes bytes) {
    link.write(bytes);
  }

  @Override
  public long sentAt() {
    return link.sentAt();
  }

  @Override
  public int baud() {
    return link.baud();
  }

  @Override
  public boolean setBaud(int baud) {
    return link.setBaud(baud);
  }

  @Override
  public SpeedSupport support(int baud) {
    return link.support(baud);
  }

  @Override
  public LinkDelays delays() {
    return told;
  }

  @Override
  public OptionalLong awaitSent() {
    return link.awaitSent();
  }
}
