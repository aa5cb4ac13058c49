package orrery.suites.wire;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Switch;
import orrery.suites.bench.Bench;
import orrery.suites.bench.HazardAnalysis;

/** Sends and receives on either link, at a pace and with deadlines that suit a sound unit. */
public final class Wire {
  /** How much later than reckoned a reply may come and still count. */
  public static final Duration AMPLE = Duration.ofMillis(500);

  // A USB adapter holds bytes for up to 16 ms.
  private static final Duration LATENCY = Duration.ofMillis(20);
  private static final Duration POWER_OFF = Duration.ofMillis(500);
  private static final int PIECE = 8;
  private static final int MOST_DRAINED = 4096;

  private final Profile profile;
  private final Transcript transcript;
  private final Outgoing outgoing;
  private final Tap tap;
  private final Rig rig;
  private I2cAddress address;
  private Gaps gaps = Gaps.MANUAL;
  private long lastWritten;
  private volatile boolean toldToStop;
  private boolean stoppable;

  public Wire(Rig raw, Profile profile) {
    this.profile = profile;
    this.transcript = new Transcript(raw.clock());
    this.outgoing = new Outgoing(profile, raw.clock().nanos());
    this.tap = new Tap(raw, transcript, outgoing, this::stopIfTold);
    this.rig = tap.rig();
    this.address = raw.wiring().address().orElse(profile.address());
    this.lastWritten = raw.clock().nanos();
  }

  public Profile profile() {
    return profile;
  }

  /** The rig, tapped and guarded. */
  public Rig rig() {
    return rig;
  }

  public Outgoing outgoing() {
    return outgoing;
  }

  public Optional<SerialLink> serial() {
    return rig.link() instanceof SerialLink serial ? Optional.of(serial) : Optional.empty();
  }

  public Optional<I2cLink> i2c() {
    return rig.link() instanceof I2cLink i2c ? Optional.of(i2c) : Optional.empty();
  }

  /** The host's speed, or 0 on I²C. */
  public int baud() {
    return serial().map(SerialLink::baud).orElse(0);
  }

  public I2cAddress address() {
    return address;
  }

  public void address(I2cAddress next) {
    if (!next.equals(address)) {
      address = next;
      note("host at address " + next);
    }
  }

  /** On I²C, keeps four times the manual's gaps from now on, or the manual's own. */
  public void relax(boolean slower) {
    int factor = slower ? 4 : 1;
    gaps =
        new Gaps(
            Gaps.MANUAL.betweenBytes().multipliedBy(factor),
            Gaps.MANUAL.betweenTransactions().multipliedBy(factor),
            Gaps.MANUAL.betweenReads().multipliedBy(factor));
  }

  /** Whether queries can be answered on this rig. */
  public boolean canAsk() {
    return serial().isPresent()
        ? rig.wiring().replies()
        : profile.has(Trait.REPLIES_OVER_I2C) || profile.reads(Question.I2C_REPLIES, "buffered");
  }

  /** Sends bytes, pausing only where the unit could otherwise lose some. False if I²C refused. */
  public boolean send(Bytes bytes) {
    if (rig.link() instanceof SerialLink serial) {
      int room = Math.max(PIECE, profile.buffer() / 2);
      for (int at = 0; at < bytes.size(); at += room) {
        Bytes piece = bytes.slice(at, at + room);
        if (outgoing.backlog() + piece.size() > room + PIECE) {
          rig.clock().sleepUntil(outgoing.busyUntil());
        }
        serial.write(piece);
      }
      return true;
    }
    return sendOnI2c((I2cLink) rig.link(), bytes);
  }

  /** Puts the unit into the state in which a case starts. False if I²C refused a byte. */
  public boolean prepare() {
    // Slowly on I²C: one lost byte here could turn "remember off" into "remember on".
    Gaps usual = gaps;
    relax(true);
    try {
      return send(profile.prepare());
    } finally {
      gaps = usual;
    }
  }

  // A busy unit refuses bytes, so a transaction ends with each command that outlasts the gap.
  private boolean sendOnI2c(I2cLink link, Bytes bytes) {
    Decoder ahead = new Decoder(profile.commands());
    int from = 0;
    for (int i = 0; i < bytes.size(); i++) {
      boolean slow =
          ahead
              .accept(bytes.get(i))
              .filter(
                  token ->
                      profile.time(token).multipliedBy(2).compareTo(Gaps.MANUAL.betweenBytes()) > 0)
              .isPresent();
      if (slow || i == bytes.size() - 1) {
        rig.clock().sleepUntil(outgoing.busyUntil());
        List<I2cLink.Beat> beats = link.write(address, bytes.slice(from, i + 1), gaps);
        lastWritten = rig.clock().nanos();
        if (beats.stream().anyMatch(beat -> beat.ack() != I2cLink.Ack.ACK)) {
          return false;
        }
        from = i + 1;
      }
    }
    return true;
  }

  /** Reads up to so many bytes, waiting {@code grace} longer than they should take. */
  public Bench.Reply receive(int count, Duration grace) {
    if (rig.link() instanceof SerialLink serial) {
      long due = later(later(outgoing.busyUntil(), serial.sentAt()), rig.clock().nanos());
      return read(serial, count, due + Uart.wireNanos(count, serial.baud()) + grace.toNanos());
    }
    settle();
    return readOnI2c(count);
  }

  /** Reads up to so many bytes that are complete within a time of the last byte sent. */
  public Bench.Reply receiveWithin(int count, Duration within) {
    if (rig.link() instanceof SerialLink serial) {
      return read(serial, count, serial.sentAt() + within.toNanos());
    }
    rig.clock().sleepUntil(lastWritten + Math.min(within.toNanos(), AMPLE.toNanos()));
    return readOnI2c(count);
  }

  private Bench.Reply read(SerialLink serial, int count, long deadline) {
    List<SerialLink.Arrival> arrivals = serial.read(count, deadline);
    long end = arrivals.isEmpty() ? serial.sentAt() : arrivals.get(arrivals.size() - 1).nanos();
    return new Bench.Reply(values(arrivals), Math.max(0, end - serial.sentAt()));
  }

  private Bench.Reply readOnI2c(int count) {
    int[] values =
        ((I2cLink) rig.link())
            .read(address, count, gaps).stream()
                .filter(beat -> beat.ack() != I2cLink.Ack.NO_ANSWER)
                .mapToInt(I2cLink.Beat::value)
                .toArray();
    return new Bench.Reply(Bytes.of(values), rig.clock().nanos() - lastWritten);
  }

  /** Sends a query by name and reads its reply, which may be short. */
  public Bytes ask(String query, Duration grace) {
    Command command = profile.commands().named(query).orElseThrow();
    Bytes reply = send(command.with()) ? receive(command.reply(), grace).bytes() : Bytes.EMPTY;
    if (reply.size() == command.reply()) {
      caughtUp();
    }
    return reply;
  }

  /** Notes that the unit has just answered the last thing sent, so no work is left to wait for. */
  public void caughtUp() {
    outgoing.caughtUp(rig.clock().nanos());
  }

  /** Reads from a serial line until it has been quiet for so long. */
  public Bytes drain(Duration quiet) {
    List<SerialLink.Arrival> all = new ArrayList<>();
    if (rig.link() instanceof SerialLink serial) {
      List<SerialLink.Arrival> more;
      do {
        more = new ArrayList<>(serial.read(1, rig.clock().nanos() + quiet.toNanos()));
        more.addAll(serial.read(MOST_DRAINED, rig.clock().nanos()));
        all.addAll(more);
      } while (!more.isEmpty() && all.size() < MOST_DRAINED);
    }
    return values(all);
  }

  /** Waits until the unit should have carried out all that was sent. */
  public void settle() {
    long sent = serial().map(SerialLink::sentAt).orElse(lastWritten);
    rig.clock().sleepUntil(later(outgoing.busyUntil(), sent) + LATENCY.toNanos());
  }

  public void pace() {
    rig.clock().sleepUntil(outgoing.busyUntil());
  }

  /** Ends a command or an upload that is known to be half sent. */
  public void finishCommand() {
    while (!outgoing.isIdle()) {
      send(Bytes.of(outgoing.awaitsParameters() ? HazardAnalysis.FILLER : Decoder.DECLINE));
    }
  }

  /** Switches the power off and on, and waits as long as the unit is assumed to take. */
  public void powerCycle() {
    Switch power = rig.controls().power().orElseThrow();
    settle();
    power.set(false);
    // Nothing shows when the supply has drained, so this is a set time.
    rig.clock().sleep(POWER_OFF);
    power.set(true);
    rig.clock().sleep(profile.time(AssumedTime.POWER_UP));
  }

  /** Releases the keys and takes the jumpers out. True if the unit must then be restarted. */
  public boolean releaseControls() {
    Controls controls = rig.controls();
    controls.keys().forEach((code, key) -> release("key " + code, key));
    controls.override().ifPresent(jumper -> release("override jumper", jumper));
    controls.memoryLock().ifPresent(jumper -> release("memory lock jumper", jumper));
    return tap.startedOverridden() || !tap.isOn("power");
  }

  /** Whether the unit last came up with its override jumper in. */
  public boolean isOverridden() {
    return tap.startedOverridden();
  }

  /** Notes that a person has started the unit with its override jumper. */
  public void overriddenByHand() {
    tap.overriddenByHand();
  }

  private void release(String name, Switch control) {
    if (tap.isOn(name)) {
      control.set(false);
    }
  }

  public void note(String event) {
    transcript.event(event);
  }

  /** The transcript so far. A new one starts now. */
  public List<Traffic> takeTranscript() {
    return transcript.take();
  }

  /** Makes a running case throw {@link Interrupted}. Any thread may call it. */
  public void stop() {
    toldToStop = true;
  }

  /** Whether {@link #stop} takes effect: in a case, but never while a unit is being restored. */
  public void stoppable(boolean now) {
    stoppable = now;
  }

  private void stopIfTold() {
    if (toldToStop && stoppable) {
      throw new Interrupted();
    }
  }

  static Bytes values(List<SerialLink.Arrival> arrivals) {
    int[] values = new int[arrivals.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = arrivals.get(i).value();
    }
    return Bytes.of(values);
  }

  private static long later(long one, long other) {
    return one - other > 0 ? one : other;
  }
}
