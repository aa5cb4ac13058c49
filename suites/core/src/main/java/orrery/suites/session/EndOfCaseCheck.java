package orrery.suites.session;

import java.time.Duration;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.suites.keeping.Identity;
import orrery.suites.keeping.Keeper;
import orrery.suites.wire.Wire;

/** Finds what a case left unread, and whether the unit is still in step. */
final class EndOfCaseCheck {
  private static final Duration QUIET = Duration.ofMillis(40);
  private static final Duration LINGER = Duration.ofMillis(120);
  private static final Duration ONE_MORE_BYTE = Duration.ofMillis(5);
  private static final String STEP = "(end of the case)";

  private final Wire wire;
  private final Keeper keeper;

  EndOfCaseCheck(Wire wire, Keeper keeper) {
    this.wire = wire;
    this.keeper = keeper;
  }

  /** Listens for a while, where a query might not be answered. Gives a failed check, if any. */
  Optional<Check> listen() {
    wire.settle();
    return unread(wire.drain(wire.outgoing().awaitsReplies() ? LINGER : QUIET));
  }

  /** Asks closing queries, whose answers must be the next bytes. Gives a failed check, if any. */
  Optional<Check> ask(Duration grace) {
    CommandTable commands = wire.profile().commands();
    Identity identity = keeper.identity();
    // "home" goes first to be lost in place of a query, on a unit that takes a parameter more.
    Bytes queries = commands.bytes("home");
    if (!wire.canAsk()) {
      return wire.i2c().isEmpty() || wire.send(queries)
          ? Optional.empty()
          : Optional.of(Check.judged(Sense.ACK, false, STEP, "ack", "nak"));
    }
    if (!identity.version().isEmpty()) {
      queries = queries.plus(commands.bytes("read-version"));
    }
    Bytes expected = identity.version().plus(identity.type());
    boolean due = wire.outgoing().awaitsReplies();
    wire.send(queries.plus(commands.bytes("read-type")));
    Bytes heard = wire.receive(expected.size(), grace).bytes();
    if (due || !heard.equals(expected)) {
      heard = heard.plus(rest());
    } else {
      // One byte alone could be a trailing copy of the case's own last reply.
      heard = heard.plus(wire.drain(expected.size() > 1 ? Duration.ZERO : ONE_MORE_BYTE));
    }
    int before = heard.size() - expected.size();
    if (before >= 0 && heard.slice(before, heard.size()).equals(expected)) {
      wire.caughtUp();
      return unread(heard.slice(0, before));
    }
    return Optional.of(
        Check.judged(
                Sense.REPLY,
                false,
                STEP,
                expected.toString(),
                heard.isEmpty() ? "nothing" : heard.toString())
            .withHint("after the last step, the unit did not answer its queries as it had before"));
  }

  private Bytes rest() {
    if (wire.serial().isPresent()) {
      wire.settle();
      return wire.drain(LINGER);
    }
    Bytes buffer = wire.receive(16, Duration.ZERO).bytes();
    int end = buffer.size();
    while (end > 0
        && buffer.get(end - 1) == buffer.get(buffer.size() - 1)
        && buffer.get(end - 1) % 0xFF == 0) {
      end--;
    }
    return buffer.slice(0, end);
  }

  static boolean isUnread(Check check) {
    return check.expected().equals("nothing left to read");
  }

  private static Optional<Check> unread(Bytes bytes) {
    return bytes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Check.judged(Sense.REPLY, false, STEP, "nothing left to read", bytes.toString())
                .withHint("the unit sent bytes that no step read"));
  }
}
