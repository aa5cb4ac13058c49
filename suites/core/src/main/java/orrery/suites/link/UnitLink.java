package orrery.suites.link;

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
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Link;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Switch;
import orrery.rigs.rig.Wiring;
import orrery.suites.bench.Bench;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.UnitBelief;

/** Sends and receives on either link, at a pace and with deadlines that suit a sound unit. */
public final class UnitLink {
  /** How much later than reckoned a reply may come and still count. */
  public static final Duration AMPLE = Duration.ofMillis(500);

  // A USB adapter holds bytes for up to 16 ms.
  private static final Duration LATENCY = Duration.ofMillis(20);
  private static final Duration POWER_OFF = Duration.ofMillis(500);
  private static final int PIECE = 8;
  private static final int MOST_DRAINED = 4096;

  private final Profile profile;
  private final StoppableClock clock;
  private final Transcript transcript;
  private final Workload workload;
  private final Guard guard;
  private final TrackedControls controls;
  private final Rig rig;
  private final I2cPacing bus;
  private I2cAddress address;

  public UnitLink(Rig raw, Profile profile) {
    this.profile = profile;
    Wiring wiring = raw.wiring();
    clock = new StoppableClock(raw.clock());
    transcript = new Transcript(clock);
    workload = new Workload(profile, clock.nanos());
    int baud = raw.link() instanceof SerialLink serial ? serial.baud() : 0;
    guard =
        new Guard(
            new UnitBelief(profile, baud, wiring.address(), wiring.lock().orElse(0)),
            wiring.replies());
    controls = new TrackedControls(raw.controls(), guard, transcript, this::caughtUp);
    Link link =
        raw.link() instanceof SerialLink serial
            ? new GuardedSerial(serial, clock, guard, workload, transcript, clock::stopIfTold)
            : new GuardedI2c(
                (I2cLink) raw.link(), clock, guard, workload, transcript, clock::stopIfTold);
    rig = new Rig(wiring, clock, link, raw.senses(), controls.controls(), raw.analyser(), () -> {});
    address = wiring.address().orElse(profile.address());
    bus = new I2cPacing(profile, clock, workload);
  }

  public Profile profile() {
    return profile;
  }

  /** The rig, guarded and recorded. */
  public Rig rig() {
    return rig;
  }

  public Guard guard() {
    return guard;
  }

  public UnitBelief belief() {
    return guard.belief();
  }

  public Workload workload() {
    return workload;
  }

  public TrackedControls controls() {
    return controls;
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

  /** Moves the host to a speed, if this is a serial line. False if the port lacks it. */
  public boolean baud(int next) {
    return serial().map(link -> link.setBaud(next)).orElse(true);
  }

  public I2cAddress address() {
    return address;
  }

  public void address(I2cAddress next) {
    address = next;
  }

  /** On I²C, keeps four times the manual's gaps from now on, or the manual's own. */
  public void relax(boolean slower) {
    bus.relax(slower);
  }

  /** Whether queries can be answered on this rig. */
  public boolean canAsk() {
    return rig.wiring().replies()
        && (serial().isPresent()
            || profile.has(Trait.REPLIES_OVER_I2C)
            || profile.reads(Question.I2C_REPLIES, "buffered"));
  }

  /** Sends bytes, pausing only where the unit could otherwise lose some. False if I²C refused. */
  public boolean send(Bytes bytes) {
    if (!(rig.link() instanceof SerialLink serial)) {
      return bus.send((I2cLink) rig.link(), address, bytes, belief());
    }
    if (belief().needsRest()) {
      rest();
    }
    int room = Math.max(PIECE, profile.buffer() / 2);
    for (int at = 0; at < bytes.size(); ) {
      Bytes piece = bytes.slice(at, endOfPiece(bytes, at + room));
      if (workload.backlog() + piece.size() > room + PIECE) {
        clock.sleepUntil(workload.busyUntil());
      }
      serial.write(piece);
      at += piece.size();
    }
    return true;
  }

  // A driver takes a write whole, so a short command that lies in one cannot be cut by a kill.
  private static int endOfPiece(Bytes bytes, int end) {
    for (int at = end - 1; end < bytes.size() && at > end - PIECE + 2; at--) {
      if (bytes.get(at) == Command.PREFIX) {
        return at;
      }
    }
    return end;
  }

  /** Lets the line rest. At another speed, bytes back to back add up to more than bytes apart. */
  public void rest() {
    serial().ifPresent(link -> clock.sleepUntil(link.sentAt() + SafeBytes.REST.toNanos()));
  }

  /** Puts the unit into the state in which a case starts. False if I²C refused a byte. */
  public boolean prepare() {
    // Slowly on I²C: one lost byte here could turn "remember off" into "remember on".
    boolean usual = bus.relax(true);
    try {
      return send(profile.prepare());
    } finally {
      bus.relax(usual);
    }
  }

  /** Reads up to so many bytes, waiting {@code grace} longer than they should take. */
  public Bench.Reply receive(int count, Duration grace) {
    if (rig.link() instanceof SerialLink serial) {
      long due = later(later(workload.busyUntil(), serial.sentAt()), clock.nanos());
      return read(serial, count, due + Uart.wireNanos(count, serial.baud()) + grace.toNanos());
    }
    clock.sleepUntil(later(workload.busyUntil(), bus.lastWritten()) + LATENCY.toNanos());
    return bus.read((I2cLink) rig.link(), address, count);
  }

  /** Reads up to so many bytes that are complete within a time of the last byte sent. */
  public Bench.Reply receiveWithin(int count, Duration within) {
    if (rig.link() instanceof SerialLink serial) {
      return read(serial, count, serial.sentAt() + within.toNanos());
    }
    clock.sleepUntil(bus.lastWritten() + Math.min(within.toNanos(), AMPLE.toNanos()));
    return bus.read((I2cLink) rig.link(), address, count);
  }

  private Bench.Reply read(SerialLink serial, int count, long deadline) {
    List<SerialLink.Arrival> arrivals = serial.read(count, deadline);
    long end = arrivals.isEmpty() ? serial.sentAt() : arrivals.get(arrivals.size() - 1).nanos();
    return new Bench.Reply(values(arrivals), Math.max(0, end - serial.sentAt()));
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
    workload.caughtUp(clock.nanos());
  }

  /** Reads from a serial line until it has been quiet for so long. */
  public Bytes drain(Duration quiet) {
    return values(drainArrivals(quiet));
  }

  private List<SerialLink.Arrival> drainArrivals(Duration quiet) {
    List<SerialLink.Arrival> all = new ArrayList<>();
    if (rig.link() instanceof SerialLink serial) {
      List<SerialLink.Arrival> more;
      do {
        more = new ArrayList<>(serial.read(1, clock.nanos() + quiet.toNanos()));
        more.addAll(serial.read(MOST_DRAINED, clock.nanos()));
        all.addAll(more);
      } while (!more.isEmpty() && all.size() < MOST_DRAINED);
    }
    return all;
  }

  /** Talks to the unit in the middle of a case, and keeps the case's unread replies for it. */
  public void aside(Runnable talk) {
    if (workload.awaitsReplies()) {
      settle();
    }
    List<SerialLink.Arrival> unread = drainArrivals(Duration.ZERO);
    talk.run();
    if (rig.link() instanceof GuardedSerial serial) {
      serial.putBack(unread);
    }
  }

  /** Waits until the unit should have carried out all that was sent, unless it is known to have. */
  public void settle() {
    if (!workload.isCaughtUp()) {
      long sent = serial().map(SerialLink::sentAt).orElse(bus.lastWritten());
      clock.sleepUntil(later(workload.busyUntil(), sent) + LATENCY.toNanos());
      serial().ifPresent(SerialLink::awaitDelivered);
    }
  }

  /** As {@link #settle}, with no margin. */
  public void pace() {
    clock.sleepUntil(workload.busyUntil());
  }

  /** Ends a command or an upload that is known to be half sent. */
  public void finishCommand() {
    while (!belief().isIdle()) {
      Optional<Command> pending = belief().pending();
      send(
          pending.isEmpty()
              ? Bytes.of(Decoder.DECLINE)
              : pending
                  .get()
                  .harmless()
                  .filter(only -> only.size() == 1)
                  .orElse(Bytes.of(HazardAnalysis.FILLER)));
    }
  }

  /** Switches the power off and on, and waits as long as the unit is assumed to take. */
  public void powerCycle() {
    Switch power = rig.controls().power().orElseThrow();
    settle();
    power.set(false);
    // Nothing shows when the supply has drained, so this is a set time.
    clock.sleep(POWER_OFF);
    power.set(true);
    clock.sleep(profile.time(AssumedTime.POWER_UP));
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
    clock.stop();
  }

  /** Whether {@link #stop} takes effect: in a case, but never while a unit is being restored. */
  public void stoppable(boolean now) {
    clock.stoppable(now);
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
