package orrery.suites.wire;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.LinkDelays;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;
import orrery.rigs.rig.Switch;

/** A rig through which nothing passes unrecorded or unguarded. */
final class Tap {
  private static final long I2C_BYTE_NANOS = 90_000;
  private static final long SLICE_NANOS = 100_000_000;

  private final Rig raw;
  private final Transcript transcript;
  private final Outgoing outgoing;
  private final Runnable stopIfTold;
  private final Map<String, Boolean> positions = new HashMap<>();
  private boolean startedOverridden;

  Tap(Rig raw, Transcript transcript, Outgoing outgoing, Runnable stopIfTold) {
    this.raw = raw;
    this.transcript = transcript;
    this.outgoing = outgoing;
    this.stopIfTold = stopIfTold;
  }

  Rig rig() {
    Controls controls = raw.controls();
    Map<Character, Switch> keys = new TreeMap<>();
    controls
        .keys()
        .forEach((code, key) -> keys.put(code, tapped("key " + code, "down", "up", key)));
    return new Rig(
        raw.wiring(),
        new Time(),
        raw.link() instanceof SerialLink serial
            ? new Serial(serial)
            : new I2c((I2cLink) raw.link()),
        raw.senses(),
        new Controls(
            controls.power().map(this::power),
            controls.override().map(jumper -> tapped("override jumper", "in", "out", jumper)),
            controls.memoryLock().map(jumper -> tapped("memory lock jumper", "in", "out", jumper)),
            keys,
            controls.freshUnit()),
        raw.analyser(),
        () -> {});
  }

  /** Whether a control, by its name in the transcript, was last put on. */
  boolean isOn(String name) {
    return positions.getOrDefault(name, name.equals("power"));
  }

  /** Whether the unit last came up with its override jumper in. */
  boolean startedOverridden() {
    return startedOverridden;
  }

  void overriddenByHand() {
    startedOverridden = true;
  }

  private Switch power(Switch power) {
    Switch tapped = tapped("power", "on", "off", power);
    return on -> {
      tapped.set(on);
      outgoing.restart(raw.clock().nanos());
      startedOverridden = on && isOn("override jumper");
    };
  }

  private Switch tapped(String name, String whenOn, String whenOff, Switch control) {
    return new Switch() {
      @Override
      public void set(boolean on) {
        control.set(on);
        positions.put(name, on);
        transcript.event(name + " " + (on ? whenOn : whenOff));
      }

      @Override
      public boolean keepsTime() {
        return control.keepsTime();
      }
    };
  }

  private final class Time implements Clock {
    @Override
    public long nanos() {
      return raw.clock().nanos();
    }

    @Override
    public void sleepUntil(long nanos) {
      while (raw.wiring().real() && nanos - nanos() > 2 * SLICE_NANOS) {
        stopIfTold.run();
        raw.clock().sleepUntil(nanos() + SLICE_NANOS);
      }
      raw.clock().sleepUntil(nanos);
    }

    @Override
    public boolean await(BooleanSupplier condition, Duration atMost) {
      return raw.clock().await(condition, atMost);
    }
  }

  private final class Serial implements SerialLink {
    private final SerialLink link;

    Serial(SerialLink link) {
      this.link = link;
    }

    @Override
    public void write(Bytes bytes) {
      stopIfTold.run();
      long now = raw.clock().nanos();
      long start = now + Math.max(0, link.sentAt() - now);
      List<Token> tokens = outgoing.admit(bytes, start, Uart.wireNanos(1, link.baud()));
      link.write(bytes);
      transcript.sent(start, bytes, tokens, link.baud());
    }

    @Override
    public long sentAt() {
      return link.sentAt();
    }

    @Override
    public List<Arrival> read(int most, long deadlineNanos) {
      List<Arrival> arrivals = link.read(most, deadlineNanos);
      if (!arrivals.isEmpty()) {
        outgoing.received(arrivals.size());
        transcript.received(arrivals, link.baud());
      }
      return arrivals;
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
    public List<String> otherUsers() {
      return link.otherUsers();
    }

    @Override
    public int baud() {
      return link.baud();
    }

    @Override
    public boolean setBaud(int baud) {
      if (baud == link.baud()) {
        return true;
      }
      boolean done = link.setBaud(baud);
      transcript.event((done ? "host at " : "host cannot run at ") + baud + " baud");
      return done;
    }
  }

  private final class I2c implements I2cLink {
    private final I2cLink link;

    I2c(I2cLink link) {
      this.link = link;
    }

    @Override
    public boolean pausesInsideTransactions() {
      return link.pausesInsideTransactions();
    }

    @Override
    public List<Beat> write(I2cAddress address, Bytes bytes, Gaps gaps) {
      stopIfTold.run();
      long pace = I2C_BYTE_NANOS + gaps.betweenBytes().toNanos();
      List<Token> tokens = outgoing.admit(bytes, raw.clock().nanos(), pace);
      long work = outgoing.busyUntil() - (raw.clock().nanos() + bytes.size() * pace);
      List<Beat> beats = link.write(address, bytes, gaps);
      // A bus slower than reckoned moves the unit's work later by as much.
      outgoing.busyFor(raw.clock().nanos(), work);
      note(Traffic.Kind.SENT, address, beats, Token.say(tokens));
      return beats;
    }

    @Override
    public List<Beat> read(I2cAddress address, int count, Gaps gaps) {
      List<Beat> beats = link.read(address, count, gaps);
      outgoing.received(count);
      note(Traffic.Kind.RECEIVED, address, beats, "");
      return beats;
    }

    @Override
    public boolean probe(I2cAddress address) {
      boolean answered = link.probe(address);
      transcript.event((answered ? "acknowledged: " : "no answer at ") + address);
      return answered;
    }

    private void note(Traffic.Kind kind, I2cAddress address, List<Beat> beats, String meaning) {
      List<Beat> passed = beats.stream().filter(beat -> beat.ack() != Ack.NO_ANSWER).toList();
      Bytes bytes = Bytes.of(passed.stream().mapToInt(Beat::value).toArray());
      transcript.timed(kind, bytes, passed.stream().map(Beat::nanos).toList(), meaning, 0);
      if (passed.size() < beats.size()) {
        transcript.event("no answer at " + address);
      } else if (kind == Traffic.Kind.SENT
          && beats.stream().anyMatch(beat -> beat.ack() == Ack.NAK)) {
        transcript.event("the last byte was refused");
      }
    }
  }
}
