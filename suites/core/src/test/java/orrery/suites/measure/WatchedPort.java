package orrery.suites.measure;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.rigs.rig.SpeedSupport;

/** A serial port that keeps what is written to it, and may lack some speeds. */
final class WatchedPort implements SerialLink {
  record Write(Bytes bytes, int baud, long startedAt, long endedAt) {}

  private final Rig rig;
  private final SerialLink link;
  private final IntPredicate speeds;
  private Consumer<Write> watcher = write -> {};
  private int pretendedBaud;

  WatchedPort(Rig rig, IntPredicate speeds) {
    this.rig = rig;
    this.speeds = speeds;
    link = (SerialLink) rig.link();
  }

  Rig rig() {
    return new Rig(rig.wiring(), rig.clock(), this, rig.senses(), rig.controls(), rig.release());
  }

  void watch(Consumer<Write> next) {
    watcher = next;
  }

  /** From now on the unit hears every speed alike, as a program behind a pseudo-terminal does. */
  WatchedPort withoutLineSpeed() {
    pretendedBaud = link.baud();
    return this;
  }

  @Override
  public void write(Bytes bytes) {
    long start = Math.max(rig.clock().nanos(), link.sentAt());
    link.write(bytes);
    watcher.accept(new Write(bytes, link.baud(), start, link.sentAt()));
  }

  @Override
  public long sentAt() {
    return link.sentAt();
  }

  @Override
  public List<Arrival> read(int most, long deadlineNanos) {
    return link.read(most, deadlineNanos);
  }

  @Override
  public int baud() {
    return pretendedBaud > 0 ? pretendedBaud : link.baud();
  }

  @Override
  public boolean setBaud(int baud) {
    if (pretendedBaud > 0) {
      pretendedBaud = baud;
      return true;
    }
    return speeds.test(baud) && link.setBaud(baud);
  }

  @Override
  public SpeedSupport support(int baud) {
    return speeds.test(baud)
        ? link.support(baud)
        : SpeedSupport.lacking("it has no " + baud + " baud");
  }

  @Override
  public LinkDelays delays() {
    return link.delays();
  }

  @Override
  public OptionalLong awaitSent() {
    return link.awaitSent();
  }
}
