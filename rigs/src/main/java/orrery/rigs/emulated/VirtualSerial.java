package orrery.rigs.emulated;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorCable;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;

/** A serial port on virtual time that can run at any speed. */
final class VirtualSerial implements SerialLink {
  private final VirtualClock clock;
  private final Deque<EmulatorCable.Heard> unread = new ArrayDeque<>();

  VirtualSerial(VirtualClock clock) {
    this.clock = clock;
  }

  /** The unit has been swapped, and what the old one said goes with it. */
  void forget() {
    unread.clear();
  }

  @Override
  public void write(Bytes bytes) {
    cable().write(bytes);
  }

  @Override
  public long sentAt() {
    return cable().sentAt();
  }

  @Override
  public List<Arrival> read(int most, long deadlineNanos) {
    List<Arrival> arrivals = new ArrayList<>();
    Emulator unit = clock.unit();
    while (true) {
      unread.addAll(cable().take());
      while (arrivals.size() < most && !unread.isEmpty()) {
        arrivals.add(new Arrival(unread.remove().value(), unit.now()));
      }
      if (arrivals.size() >= most || unit.now() >= deadlineNanos) {
        return arrivals;
      }
      awaitByte(unit, deadlineNanos);
    }
  }

  @Override
  public int baud() {
    return cable().hostBaud();
  }

  @Override
  public boolean setBaud(int baud) {
    if (baud <= 0) {
      return false;
    }
    clock.sleepUntil(sentAt());
    cable().hostBaud(baud);
    return true;
  }

  @Override
  public SpeedSupport support(int baud) {
    return baud > 0 ? SpeedSupport.SHOWN : SpeedSupport.lacking(baud + " is no speed");
  }

  @Override
  public LinkDelays delays() {
    return LinkDelays.NONE;
  }

  @Override
  public OptionalLong awaitSent() {
    clock.sleepUntil(sentAt());
    return OptionalLong.of(Math.max(sentAt(), clock.nanos()));
  }

  private void awaitByte(Emulator unit, long deadline) {
    while (unread.isEmpty() && unit.now() < deadline) {
      unit.advanceTo(Math.min(deadline, unit.nextEvent()));
      unread.addAll(cable().take());
    }
    unit.advanceTo(unit.now() + clock.lateness());
  }

  private EmulatorCable cable() {
    return clock.unit().cable();
  }
}
