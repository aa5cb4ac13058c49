package orrery.suites.measure.baud;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.common.TimedSerial;

/**
 * Measures how long a unit is deaf after a speed change. Type and version queries follow it back to
 * back in an order that never repeats, so the first replies spell out which query was the first to
 * be heard, however late they come.
 */
final class BaudRecovery {
  static final String CLAUSE = "speed.recovery";

  private static final String STEP = "ask without pause after the change";
  private static final int WINDOW = 14;
  private static final int QUERIES = (1 << WINDOW) - 1;
  private static final BitSet ORDER = order();
  private static final long QUIET = 60 * TimedSerial.MILLI;
  private static final long OWED = 500 * TimedSerial.MILLI;
  private static final long MOST_DOUBT = 25 * TimedSerial.MILLI;
  private static final long AHEAD = 15 * TimedSerial.MILLI;
  private static final long USB_FRAME = TimedSerial.MILLI;
  private static final long SOON = 6 * TimedSerial.MILLI;

  private final TimedSerial cable;
  private final Bytes command;
  private final MeasurementBuilder figure;
  private final List<Long> starts = new ArrayList<>();
  private final List<Arrival> replies = new ArrayList<>();
  private final long latency;

  // When the command's last byte left by the host's reckoning, and how much later it may have.
  private long changedAt;
  private long sendDelay;

  /** For a command whose speed the unit has been seen to reach, and is at now. */
  BaudRecovery(TimedSerial cable, Bytes command, String variant) {
    this.cable = cable;
    this.command = command;
    figure = cable.figure("baud.recovery", "ms", CLAUSE).variant(variant);
    // The first query meets an adapter's timer anywhere. Those behind it wait a whole period.
    cable.roundTrip();
    long trip = IntStream.range(0, 2).mapToLong(i -> cable.roundTrip().orElse(0)).min().orElse(0);
    latency = trip - cable.wire(3);
  }

  /**
   * Sends the code again at its own speed, which needs no change of the host's and so leaves no
   * blind spot. False, with nothing added, if the unit does not stop listening for that.
   */
  boolean inPlace() {
    if (cable.version.isEmpty()) {
      return false;
    }
    int baud = cable.link.baud();
    SpeedChangeTrace trace =
        SpeedChangeTrace.of(cable.bench, command, baud, baud, () -> changedAt = stream(command));
    boolean deaf = cable.answers(SpeedChange.PATIENCE) && firstHeard().orElse(0) > 0;
    if (deaf) {
      figure.note("The code was sent again at its own speed.");
      add(trace);
    }
    return deaf;
  }

  /** Makes the change from the old speed. False if the unit is not at the new one afterwards. */
  boolean acrossChange(int baud) {
    boolean streams = cable.version.isPresent() && isSafe(baud, cable.link.baud());
    cable.bench.aboutToStore(command);
    SpeedChangeTrace trace =
        SpeedChangeTrace.of(
            cable.bench, command, cable.link.baud(), baud, () -> follow(baud, streams));
    if (!cable.answers(SpeedChange.PATIENCE)) {
      String why = "the unit missed a change that the host followed at once";
      cable.bench.add(Check.unobserved(Sense.REPLY, STEP, "", why));
      cable.bench.findSpeed();
      return false;
    }
    add(trace);
    return true;
  }

  /** Sends the command, and goes to the new speed as soon as the port allows. */
  private void follow(int baud, boolean streams) {
    long trip = latency + cable.wire(3);
    if (latency > SOON) {
      // The change waits for the answer to a query ahead of the command. An adapter's timer would
      // hold that up, so the query is sent shortly before a tick, of which each answer marks one.
      cable.roundTrip();
      cable.pause(latency - SOON);
    }
    SpeedChange.Sent sent = new SpeedChange(cable).send(command);
    changedAt = sent.endedAt();
    // A port that can tell when the last byte has left then changes speed at once.
    long unsure = cable.link.awaitSent().orElse(changedAt) - changedAt;
    sendDelay = Math.max(unsure, sent.lead().orElse(trip) - trip);
    cable.link.setBaud(baud);
    replies.clear();
    if (streams) {
      stream(Bytes.EMPTY);
    }
  }

  private void add(SpeedChangeTrace trace) {
    OptionalInt first = firstHeard();
    if (first.isEmpty()
        || !trace.report(figure, first.getAsInt(), starts.get(first.getAsInt()) - changedAt)) {
      cable.bench.add(measurement());
    }
    cable.record(STEP, "it answers again");
  }

  /** A maximal shift register sequence: each run of {@link #WINDOW} bits occurs once. */
  private static BitSet order() {
    BitSet bits = new BitSet();
    int register = 0x1ACE;
    for (int i = 0; i < QUERIES; i++) {
      bits.set(i, (register & 1) == 1);
      register = register >> 1 ^ ((register & 1) == 1 ? 0x3802 : 0);
    }
    return bits;
  }

  private Bytes queries(int from, int count) {
    Bytes version = cable.commands.bytes("read-version");
    return Bytes.join(
        IntStream.range(from, from + count)
            .mapToObj(i -> ORDER.get(i) ? version : SafeBytes.PROBE)
            .toList());
  }

  /** Whether a unit that is still at the old speed makes nothing harmful of the queries. */
  private boolean isSafe(int baud, int old) {
    return IntStream.range(0, 32)
        .allMatch(
            i -> SafeBytes.harmless(Uart.resample(queries(7 * i, 24), baud, old), cable.commands));
  }

  /** Sends queries behind the given bytes until enough are answered, and gives those bytes' end. */
  private long stream(Bytes lead) {
    starts.clear();
    long query = cable.wire(2);
    int batch = (int) (AHEAD / query) + 1;
    long deadline = cable.after(SpeedChange.PATIENCE + WINDOW * query);
    do {
      Bytes before = starts.isEmpty() ? lead : Bytes.EMPTY;
      long start =
          cable.write(before.plus(queries(starts.size(), batch))) + cable.wire(before.size());
      for (int i = 0; i < batch; i++) {
        starts.add(start + cable.wire(2 * i));
      }
      cable.link.read(Short.MAX_VALUE, cable.link.sentAt() - AHEAD).stream()
          .filter(reply -> reply.value() == cable.type || reply.value() == cable.version.orElse(-1))
          .forEach(replies::add);
    } while (replies.size() < WINDOW
        && starts.size() + batch <= QUERIES
        && cable.clock.nanos() < deadline);
    // The queries still on their way hold the closing one too, so their answers are counted out,
    // or else ended by silence. A slow unit or a busy host leaves gaps, so those owed get longer.
    OptionalInt first = firstHeard();
    int owed = starts.size() - first.orElse(0) - replies.size();
    while (owed > 0
        && cable.next((first.isPresent() ? OWED : QUIET) + query + latency).isPresent()) {
      owed--;
    }
    return starts.get(0);
  }

  private Measurement measurement() {
    OptionalInt first = firstHeard();
    // An answer that is sooner than its query's wire time shows a port that keeps no time.
    if (first.isEmpty()
        || latency < -cable.wire(1)
        || replies.get(0).nanos() < starts.get(first.getAsInt())) {
      long answeredAt = replies.isEmpty() ? cable.clock.nanos() : replies.get(0).nanos();
      return figure
          .note("Only a bound: when the first query that it heard arrived could not be told.")
          .bound(null, (answeredAt - changedAt) / 1e6);
    }
    long heard = starts.get(first.getAsInt()) - changedAt;
    // A reply that came late may belong to a query that was itself held up on its way.
    long latest = replies.get(0).nanos() - changedAt - cable.wire(3) - latency;
    long jitter = cable.link.delays().network().map(way -> way.jitter().toNanos()).orElse(0L);
    // A reply that a timer may have held does not show that, so a USB frame is allowed instead.
    double high =
        Math.max(heard + cable.wire(1) + jitter + (latency > 2 * USB_FRAME ? USB_FRAME : 0), latest)
            / 1e6;
    if (first.getAsInt() == 0) {
      return figure
          .note("Only a bound: it heard the first query that the host could send.")
          .bound(null, high);
    }
    long missed = starts.get(first.getAsInt() - 1) - changedAt;
    double low = Math.max(0, missed - Math.max(sendDelay, jitter)) / 1e6;
    if (high - low > (cable.wire(6) + MOST_DOUBT) / 1e6) {
      return figure.note("Only a bound: the host's delays hid the moment.").bound(low, high);
    }
    return figure
        .note("From the command's last byte until the unit listens at the new speed.")
        .value((missed + heard) / 2e6, low, high);
  }

  private OptionalInt firstHeard() {
    if (replies.size() < WINDOW) {
      return OptionalInt.empty();
    }

    return IntStream.rangeClosed(0, starts.size() - WINDOW)
        .filter(
            at ->
                IntStream.range(0, WINDOW)
                    .allMatch(i -> ORDER.get(at + i) == (replies.get(i).value() != cable.type)))
        .findFirst();
  }
}
