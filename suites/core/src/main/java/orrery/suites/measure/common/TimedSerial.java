package orrery.suites.measure.common;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.suites.bench.Bench;
import orrery.suites.bench.SafeBytes;

/**
 * A serial line, for exactly timed work. An answer that a sound unit gives is awaited amply, and
 * silence is proved by a later answer where the model allows, so that a late reply fails no unit.
 */
public final class TimedSerial {
  public static final long MILLI = 1_000_000;
  public static final long AMPLE = 2000 * MILLI;

  private static final long QUIET = 100 * MILLI;
  private static final int MOST = 4096;
  private static final String OVER_A_NETWORK =
      "Timed over a network, whose uneven delay widens the interval.";

  /**
   * What came before the answer to a closing query.
   *
   * @param closedAt when that answer came, if it did
   */
  public record Heard(List<Arrival> replies, OptionalLong closedAt) {}

  public final Bench bench;
  public final SerialLink link;
  public final Clock clock;
  public final CommandTable commands;

  /** What this unit answers to the probe, right or wrong: its value is another case's matter. */
  public final int type;

  /** Its answer to {@code read-version}, if no other reply can be mistaken for it. */
  public final OptionalInt version;

  public TimedSerial(Bench bench) {
    this.bench = bench;
    link = (SerialLink) bench.rig().link();
    clock = bench.rig().clock();
    commands = bench.profile().commands();
    type = typeOf(bench);
    version = distinctVersion();
  }

  public static int typeOf(Bench bench) {
    return bench.known("read-type").stream().findFirst().orElse(bench.profile().type());
  }

  public static Check noReplies(String step) {
    return Check.unobserved(
        Sense.REPLY, step, "replies", "this unit is wired so that it cannot reply");
  }

  /** Starts a measurement, whose note says so if a network lay between the host and the wire. */
  public MeasurementBuilder figure(String name, String unit, String clause) {
    return new MeasurementBuilder(name, unit, clause)
        .note(link.delays().network().isPresent() ? OVER_A_NETWORK : "");
  }

  public long wire(int bytes) {
    return Uart.wireNanos(bytes, link.baud());
  }

  /** Writes, and gives the earliest moment at which the first byte can have started. */
  public long write(Bytes bytes) {
    long start = after(0);
    link.write(bytes);
    return start;
  }

  /** The moment so long after all that was written has left, or after now. */
  public long after(long nanos) {
    return Math.max(clock.nanos(), link.sentAt()) + nanos;
  }

  public void pause(long nanos) {
    clock.sleepUntil(after(nanos));
  }

  /** Reads one byte, if it comes within so long. */
  public Optional<Arrival> next(long nanos) {
    return link.read(1, after(nanos)).stream().findFirst();
  }

  public void discard() {
    link.read(MOST, clock.nanos());
  }

  /** Asks once, and gives the time from the start of the query to the end of the right answer. */
  public OptionalLong roundTrip() {
    long start = write(SafeBytes.PROBE);
    return next(AMPLE).stream()
        .filter(reply -> reply.value() == type)
        .mapToLong(reply -> reply.nanos() - start)
        .findFirst();
  }

  /** Ends any half command and reads all that the unit still owes. */
  public Heard close() {
    return close(SafeBytes.HALF_COMMAND, 0, MOST);
  }

  /**
   * Sends filler and a closing query, and reads up to its answer.
   *
   * @param due how many bytes a sound unit sends first
   * @param most how many it could send first
   */
  public Heard close(int filler, int due, int most) {
    Bytes query = version.isPresent() ? commands.bytes("read-version") : SafeBytes.PROBE;
    link.write(SafeBytes.filler(filler).plus(query));
    List<Arrival> heard = new ArrayList<>();
    boolean closed = false;
    while (!closed && heard.size() <= (version.isPresent() ? MOST : most)) {
      Optional<Arrival> reply = next(version.isPresent() || heard.size() <= due ? AMPLE : QUIET);
      if (reply.isEmpty()) {
        break;
      }
      heard.add(reply.get());
      closed = reply.get().value() == version.orElse(-1);
    }
    if (closed || (version.isEmpty() && !heard.isEmpty())) {
      bench.caughtUp();
      Arrival last = heard.remove(heard.size() - 1);
      return new Heard(heard, OptionalLong.of(last.nanos()));
    }
    return new Heard(heard, OptionalLong.empty());
  }

  /** Whether the unit answers at the host's speed within so long. Safe at any speed. */
  public boolean answers(long nanos) {
    for (long deadline = after(nanos); clock.nanos() < deadline; ) {
      if (probe(2 * SafeBytes.REST.toNanos() + wire(1))
          && close(0, 0, MOST).closedAt().isPresent()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Sends one probe, and tells whether the type came within so long. Unless that shows the unit to
   * be at this speed, the line has rested by then.
   */
  public boolean probe(long nanos) {
    link.write(SafeBytes.PROBE);
    long sentAt = link.sentAt();
    long deadline = after(nanos);
    Optional<Arrival> reply;
    int left = MOST;
    do {
      reply = link.read(1, deadline).stream().findFirst();
    } while (reply.isPresent() && reply.get().value() != type && --left > 0);
    Optional<Arrival> answer = reply.filter(each -> each.value() == type);
    // One that came before the probe had left is the answer to an earlier query.
    if (answer.filter(each -> each.nanos() > sentAt).isEmpty()) {
      clock.sleepUntil(sentAt + SafeBytes.REST.toNanos());
    }
    return answer.isPresent();
  }

  /** Adds a check of replies, and tells whether it held. */
  public boolean judge(boolean holds, String step, String expected, String otherwise) {
    bench.add(Check.judged(Sense.REPLY, holds, step, expected, holds ? expected : otherwise));
    return holds;
  }

  /**
   * Makes a trial that a busy host can spoil, until it holds or so many have not. Those that came
   * before one that held are recorded.
   */
  public boolean holdsWithin(int trials, String step, BooleanSupplier trial) {
    for (int wrong = 0; wrong < trials; wrong++) {
      if (trial.getAsBoolean()) {
        if (wrong > 0) {
          record(step, "it held only at trial " + (wrong + 1) + " of " + trials);
        }
        return true;
      }
    }
    return false;
  }

  public void record(String step, String observed) {
    bench.add(Check.of(Sense.REPLY, Verdict.RECORDED, step, "", observed));
  }

  private OptionalInt distinctVersion() {
    if (!commands.has("read-version") || bench.known("read-version").size() != 1) {
      return OptionalInt.empty();
    }
    int value = bench.known("read-version").get(0);
    IntStream others =
        commands.all().stream()
            .filter(command -> command.reply() > 0 && !command.name().equals("read-version"))
            .flatMapToInt(command -> bench.known(command.name()).stream());
    // 00 is an idle keypad's reply, and FE and FF are flow control's.
    boolean taken =
        IntStream.concat(others, IntStream.of(type, 0x00, 0xFE, 0xFF)).anyMatch(v -> v == value);
    return taken ? OptionalInt.empty() : OptionalInt.of(value);
  }
}
