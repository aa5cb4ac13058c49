package orrery.suites.session;

import java.time.Duration;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.UnitIdentity;

/** Finds what a case left unread, and whether the unit is still in step. */
final class EndOfCaseCheck {
  private static final Duration QUIET = Duration.ofMillis(40);
  private static final Duration LINGER = Duration.ofMillis(120);
  private static final Duration ONE_MORE_BYTE = Duration.ofMillis(5);
  private static final int I2C_REPLY_BUFFER = 16;
  private static final String STEP = "(end of the case)";

  private final UnitLink link;
  private final UnitIdentity identity;

  /** How a case ended. */
  sealed interface Ending {}

  /** The unit answered the closing queries, and nothing came before those answers. */
  record InStep() implements Ending {}

  /** The unit could not be asked, and nothing was left to read. */
  record NotAsked() implements Ending {}

  /** The unit sent bytes that no step read. */
  record Unread(Check failed) implements Ending {}

  /** The unit did not answer as it had before the first case. */
  record OutOfStep(Check failed) implements Ending {}

  EndOfCaseCheck(UnitLink link, UnitIdentity identity) {
    this.link = link;
    this.identity = identity;
  }

  /** Asks closing queries, whose answers must be the next bytes, or listens where it cannot ask. */
  Ending check(Duration grace) {
    if (!isWithinReach() || (!link.canAsk() && link.serial().isPresent())) {
      return listen();
    }
    CommandTable commands = link.profile().commands();
    // "home" goes first to be lost in place of a query, on a unit that takes a parameter more.
    Bytes home = commands.bytes("home");
    if (!link.canAsk()) {
      return link.send(home)
          ? new InStep()
          : new OutOfStep(Check.judged(Sense.ACK, false, STEP, "ack", "nak"));
    }
    Bytes expected = identity.version().plus(identity.type());
    boolean due = link.workload().awaitsReplies();
    link.send(
        home.plus(identity.version().isEmpty() ? Bytes.EMPTY : commands.bytes("read-version"))
            .plus(SafeBytes.PROBE));
    Bytes heard = link.receive(expected.size(), grace).bytes();
    if (due || !heard.equals(expected)) {
      heard = heard.plus(rest());
    } else {
      // One byte alone could be a trailing copy of the case's own last reply.
      heard = heard.plus(link.drain(expected.size() > 1 ? Duration.ZERO : ONE_MORE_BYTE));
    }
    int before = heard.size() - expected.size();
    if (before >= 0 && heard.slice(before, heard.size()).equals(expected)) {
      link.caughtUp();
      return before == 0 ? new InStep() : unread(heard.slice(0, before));
    }
    return new OutOfStep(
        Check.judged(
                Sense.REPLY,
                false,
                STEP,
                expected.toString(),
                heard.isEmpty() ? "nothing" : heard.toString())
            .withHint("after the last step, the unit did not answer its queries as it had before"));
  }

  private boolean isWithinReach() {
    UnitBelief belief = link.belief();
    boolean here =
        link.serial().isPresent()
            ? belief.speed().isShownAt(link.baud())
                && !belief.speed().needsProof()
                && !belief.isInDoubt()
            : belief.address().equals(Optional.of(link.address()));
    return here
        && belief.isIdle()
        && !(link.canAsk() && belief.mayBeSilenced())
        && !link.controls().isOverridden()
        && !link.workload().isFlowControlled();
  }

  private Ending listen() {
    if (!link.rig().wiring().replies()) {
      return new NotAsked();
    }
    link.settle();
    Bytes bytes = link.drain(link.workload().awaitsReplies() ? LINGER : QUIET);
    return bytes.isEmpty() ? new NotAsked() : unread(bytes);
  }

  private Bytes rest() {
    if (link.serial().isPresent()) {
      link.settle();
      return link.drain(LINGER);
    }
    Bytes buffer = link.receive(I2C_REPLY_BUFFER, Duration.ZERO).bytes();
    int end = buffer.size();
    while (end > 0
        && buffer.get(end - 1) == buffer.get(buffer.size() - 1)
        && buffer.get(end - 1) % 0xFF == 0) {
      end--;
    }
    return buffer.slice(0, end);
  }

  private static Ending unread(Bytes bytes) {
    return new Unread(
        Check.judged(Sense.REPLY, false, STEP, "nothing left to read", bytes.toString())
            .withHint("the unit sent bytes that no step read"));
  }
}
