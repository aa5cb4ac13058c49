package orrery.suites.unit;

import java.time.Duration;
import java.util.function.Predicate;
import orrery.fixtures.model.ModuleType;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.suites.bench.Bench;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.UnitLink;

/** Asks a unit whether it is there, where the host now is, and brings it into step. */
public final class UnitContact {
  /** How long an answer is awaited where the unit may well not be. */
  public static final Duration BRIEF = Duration.ofMillis(150);

  /** How long a unit may take to answer again after power-up or a change of speed or address. */
  public static final Duration COMING_UP = Duration.ofMillis(1500);

  private static final Duration QUIET = Duration.ofMillis(30);
  private static final Duration SOON = Duration.ofMillis(40);
  private static final int I2C_REPLY_BUFFER = 16;
  // A faulty command may take many more bytes than any in the table.
  private static final int MOST_FILLER = 512;
  private static final int UNASKED_FILLER = 64;

  private final UnitLink link;
  private UnitIdentity known = UnitIdentity.UNKNOWN;
  private long quickestReply = Long.MAX_VALUE;
  private boolean ledIn;

  UnitContact(UnitLink link) {
    this.link = link;
  }

  /** From now on only this unit's answer to the type query counts. */
  void expect(UnitIdentity identity) {
    known = identity;
    identity.type().stream().forEach(link.guard()::expectType);
  }

  /**
   * Sends the first bytes of all, once. They become the parameter of any command that a killed run
   * left half sent, which the prefix of a query must not: as the parameter of "remember" it would
   * be "on", and as a speed code it could strand the unit.
   */
  public void leadIn(Bytes bytes) {
    if (!ledIn) {
      link.send(bytes);
      ledIn = true;
    }
  }

  /** As {@link #leadIn(Bytes)}, where no speed or address command can be half sent. */
  public void leadIn() {
    boolean needed =
        link.profile().commands().all().stream().anyMatch(c -> c.harmless().isPresent());
    leadIn(needed ? Bytes.of(0) : Bytes.EMPTY);
  }

  /** Asks for the type once, and gives the first byte that comes, if any does. */
  public Bytes askType(Duration grace) {
    link.drain(Duration.ZERO);
    if (!link.send(SafeBytes.PROBE)) {
      return Bytes.EMPTY;
    }
    Bench.Reply reply = link.receive(1, grace);
    if (reply.bytes().isEmpty() || (link.i2c().isPresent() && reply.bytes().get(0) % 0xFF == 0)) {
      return Bytes.EMPTY;
    }
    link.caughtUp();
    if (isItsType(reply.bytes())) {
      quickestReply = Math.min(quickestReply, reply.afterNanos());
    }
    return reply.bytes();
  }

  /** Discards what is unread, and reads the customer data. */
  public Bytes askCustomerData() {
    link.drain(Duration.ZERO);
    return link.ask("read-customer-data", COMING_UP);
  }

  /** Asks for the type, and follows silence with a byte in case the query wants a parameter. */
  public Bytes askInsistently() {
    Bytes reply = askType(UnitLink.AMPLE);
    if (reply.isEmpty() && link.serial().isPresent()) {
      link.send(SafeBytes.filler(1));
      return link.receive(1, BRIEF).bytes();
    }
    return reply;
  }

  /** Whether the unit answers as itself, or acknowledges if it cannot answer. */
  public boolean answers(Duration grace) {
    if (!link.canAsk()) {
      return link.i2c().map(bus -> bus.probe(link.address())).orElse(true);
    }
    if (isItsType(askType(grace))) {
      return true;
    }
    // A unit that caught only half of the query must not take the next one for its other half.
    link.send(SafeBytes.filler(1));
    link.rest();
    return false;
  }

  /** Asks until the unit answers, or for so long. It is safe at any speed. */
  public boolean awaitAnswer(Duration atMost) {
    int[] tries = {0};
    boolean answered =
        link.rig()
            .clock()
            .await(() -> answers(soon().multipliedBy(1L << Math.min(tries[0]++, 3))), atMost);
    if (answered && tries[0] > 1 && link.canAsk()) {
      discardLateAnswers();
    }
    return answered;
  }

  /** The shortest wait in which this unit's answer can be expected. */
  Duration soon() {
    return SOON.plus(link.serial().map(serial -> serial.delays().longest()).orElse(Duration.ZERO))
        .plusNanos(quickestReply == Long.MAX_VALUE ? 0 : quickestReply);
  }

  /** The answer that was taken may have been to an earlier query, and the rest be on their way. */
  void discardLateAnswers() {
    if (link.i2c().isPresent()) {
      discardUnread();
    } else if (known.version().size() != 1 || known.version().equals(known.type())) {
      link.drain(BRIEF);
    } else {
      Bytes heard = link.ask("read-version", UnitLink.AMPLE);
      for (int i = 0; i < I2C_REPLY_BUFFER && heard.equals(known.type()); i++) {
        heard = link.receive(1, UnitLink.AMPLE).bytes();
      }
    }
  }

  /**
   * Ends whatever command the unit may be in, with bytes that are harmless at any speed and as any
   * parameter of a volatile command. Then discards its replies and asks. False if it stays silent.
   */
  public boolean resynchronise() {
    if (!link.canAsk()) {
      flush(UNASKED_FILLER);
      link.guard().believe(UnitBelief::inStep);
      return answers(BRIEF);
    }
    flush();
    Bytes answer = askType(UnitLink.AMPLE);
    if (!isItsType(answer)) {
      link.note("no answer; sending more filler and asking once more");
      flush(MOST_FILLER);
      answer = askInsistently();
    }
    boolean heard =
        isItsType(answer) || (!answer.isEmpty() && link.belief().speed().isShownAt(link.baud()));
    if (heard) {
      link.guard().believe(UnitBelief::inStep);
    }
    return heard;
  }

  /** Ends any command of the table that does no lasting harm, and discards all replies. */
  public void flush() {
    flush(longest(command -> !command.hazard().exceeds(Hazard.RESTORABLE)) + 1);
  }

  /** Ends any command of the table, such as a start-up screen that someone left half sent. */
  public void flushLongest() {
    flush(longest(command -> true) + 1);
  }

  private int longest(Predicate<Command> which) {
    return link.profile().commands().all().stream()
        .filter(which)
        .mapToInt(Command::length)
        .max()
        .orElse(0);
  }

  private void flush(int length) {
    link.finishCommand();
    link.settle();
    if (!link.send(SafeBytes.filler(length))) {
      // An older model refuses the byte after one that it lost, and takes the rest.
      link.settle();
      link.send(SafeBytes.filler(length));
    }
    link.settle();
    link.drain(link.canAsk() ? QUIET : Duration.ZERO);
    discardUnread();
  }

  /** Empties the unit's I²C reply buffer, where stale bytes would pass for the next answers. */
  public void discardUnread() {
    if (link.i2c().isPresent() && link.canAsk()) {
      link.receive(I2C_REPLY_BUFFER, Duration.ZERO);
    }
  }

  /** Whether this is the unit's own type, or before that is known, the type of any model. */
  public boolean isItsType(Bytes reply) {
    if (reply.isEmpty() || !known.type().isEmpty()) {
      return !reply.isEmpty() && reply.equals(known.type());
    }
    return reply.get(0) == link.profile().type() || ModuleType.of(reply.get(0)).isPresent();
  }
}
