package orrery.suites.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.UnitBelief;

/** A serial line on which nothing passes unguarded or unrecorded. */
final class GuardedSerial implements SerialLink {
  private final SerialLink link;
  private final Clock clock;
  private final Guard guard;
  private final Workload workload;
  private final Transcript transcript;
  private final Runnable stopIfTold;
  private final Deque<Arrival> putBack = new ArrayDeque<>();

  GuardedSerial(
      SerialLink link,
      Clock clock,
      Guard guard,
      Workload workload,
      Transcript transcript,
      Runnable stopIfTold) {
    this.link = link;
    this.clock = clock;
    this.guard = guard;
    this.workload = workload;
    this.transcript = transcript;
    this.stopIfTold = stopIfTold;
  }

  @Override
  public void write(Bytes bytes) {
    stopIfTold.run();
    if (clock.nanos() - link.sentAt() >= SafeBytes.REST.toNanos()) {
      guard.believe(UnitBelief::rested);
    }
    List<Token> tokens = guard.admit(bytes, link.baud());
    long now = clock.nanos();
    long start = now + Math.max(0, link.sentAt() - now);
    link.write(bytes);
    workload.sent(bytes.size(), tokens, start, Uart.wireNanos(1, link.baud()));
    transcript.sent(start, bytes, tokens, link.baud());
  }

  @Override
  public List<Arrival> read(int most, long deadlineNanos) {
    List<Arrival> all = new ArrayList<>();
    while (all.size() < most && !putBack.isEmpty()) {
      all.add(putBack.remove());
    }
    List<Arrival> fresh =
        all.size() < most ? link.read(most - all.size(), deadlineNanos) : List.of();
    if (!fresh.isEmpty()) {
      fresh.forEach(arrival -> guard.received(arrival.value(), link.baud()));
      workload.received(fresh.size());
      transcript.received(fresh, link.baud());
    }
    all.addAll(fresh);
    if (all.size() < most) {
      workload.silentUntil(deadlineNanos);
    }
    return all;
  }

  /** Makes bytes that were read on a case's behalf the next that it reads. */
  void putBack(List<Arrival> arrivals) {
    putBack.addAll(arrivals);
  }

  @Override
  public boolean setBaud(int baud) {
    if (baud == link.baud()) {
      return true;
    }
    boolean done = link.setBaud(baud);
    guard.forgetQueries();
    transcript.event((done ? "host at " : "host cannot run at ") + baud + " baud");
    return done;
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
  public SpeedSupport support(int baud) {
    return link.support(baud);
  }

  @Override
  public LinkDelays delays() {
    return link.delays();
  }

  @Override
  public OptionalLong awaitSent() {
    return link.awaitSent();
  }

  @Override
  public void awaitDelivered() {
    link.awaitDelivered();
  }

  @Override
  public List<String> otherUsers() {
    return link.otherUsers();
  }
}
