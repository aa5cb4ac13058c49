package orrery.suites.capture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.CaptureEvent;
import orrery.suites.measure.common.MeasurementBuilder;

/**
 * Holds a module's replies against the emulator's. A value that differs from unit to unit, such as
 * a version or what was stored before the capture began, is only recorded.
 */
final class ReplyComparison {
  private static final long MILLI = 1_000_000;
  // A reply is missing if the capture goes on for so long after the module's assumed work.
  private static final long PATIENCE = 250 * MILLI;
  private static final long GIVEN_UP = 1000 * MILLI;
  // GLK12232-25-SM Technical Manual 1.0, §7.1: making room for a file can take a minute.
  private static final long MAKING_ROOM = 60_000 * MILLI;
  private static final int MOST_WAITING = 4096;
  private static final int MOST_TIMED = 1000;
  // LCD2041 Technical Manual 2.1, §4.1.1
  private static final int BUS_BUFFER = 16;
  private static final String ASKED_NOTHING = "send nothing that was not asked for";

  private final Profile profile;
  private final boolean onBus;
  private final Runnable declined;
  private final CaptureCase replies;
  private final CaptureCase latency;
  private final Deque<DueReply> waiting = new ArrayDeque<>();
  // Whole replies whose value is not judged, of which the first may have begun with a key code.
  private final Deque<DueReply> doubtful = new ArrayDeque<>();
  private final List<Double> delays = new ArrayList<>();
  private final Map<String, Bytes> answers = new HashMap<>();
  private boolean listening = true;
  private String silenceHint = "";
  private String query = "";
  private boolean dataKnown;
  private boolean routedEarlier;
  private boolean mayAnswer = true;
  private long lastByteAt = Long.MIN_VALUE;
  private long workEnds = Long.MIN_VALUE;

  /** {@code declined} is run when the module turns down a file that the emulator has room for. */
  ReplyComparison(CaptureCases cases, boolean onBus, Runnable declined) {
    this.declined = declined;
    this.profile = cases.profile;
    this.onBus = onBus;
    replies = cases.open("replies", "replies.type");
    latency = cases.open("reply-latency", "replies.latency");
  }

  /** Says whether the module's serial line was captured, and what silence on it would suggest. */
  void line(boolean captured, String hint) {
    listening = captured;
    silenceHint = hint;
  }

  /** The module's first whole answer to a query, in hex; empty if there was none. */
  String answerTo(String name) {
    return answers.getOrDefault(name, Bytes.EMPTY).toString();
  }

  void heard(Token token, CaptureEvent at) {
    workEnds = Math.max(workEnds, at.to()) + profile.time(token).toNanos();
    if (token instanceof Token.Call call) {
      query = call.command().name();
      dataKnown |= call.changes(Setting.CUSTOMER_DATA);
      routedEarlier &= !call.changes(Setting.REPLY_ROUTE);
      // Until its first command, the module may be answering one from before the capture began.
      mayAnswer = false;
    }
    // A real unit may know an opcode that its manual does not.
    mayAnswer |= token instanceof Token.Unknown;
  }

  void expect(EmulatorEvent.Replied reply, CaptureEvent asked) {
    boolean judged =
        query.equals("read-type")
            || (query.equals("read-customer-data") && dataKnown)
            || isUpload(query);
    // A host that asks again has stopped waiting, so a reply from now on is to the new query.
    giveUp(PATIENCE, asked.to());
    settle(due -> true);
    int held =
        onBus ? waiting.stream().mapToInt(due -> due.expected.size() - due.got.size()).sum() : 0;
    if (waiting.size() < MOST_WAITING && held < BUS_BUFFER) {
      long readyBy = workEnds + (saysFileFits(query, reply.bytes()) ? MAKING_ROOM : 0);
      waiting.add(new DueReply(query, reply, judged, asked, readyBy));
    }
  }

  private boolean isUpload(String name) {
    return profile.commands().named(name).filter(Command::upload).isPresent();
  }

  /** Whether a reply is the echo of a file's size, and then the word that there is room. */
  private boolean saysFileFits(String name, Bytes reply) {
    return reply.size() == 2 && reply.get(1) == Decoder.CONFIRM && isUpload(name);
  }

  /** Takes a byte from the module. */
  void received(CaptureEvent event, int value) {
    giveUp(GIVEN_UP, event.from());
    settle(due -> due.readyBy + PATIENCE < event.from());
    while (onBus && isPassedOver(value)) {
      missing(waiting.remove(), event.from());
    }
    DueReply due = waiting.peek();
    boolean expected = due != null && due.expected.get(due.got.size()) == value;
    boolean opens = due != null && !expected && due.got.isEmpty();
    // Only a reply whose value is known can be told from a key code at once.
    boolean unwanted = due == null || (opens && (due.judged || readsOnlyKeys()));
    if (unwanted && isAnnouncement(value)) {
      unasked(event, value);
    } else if (unwanted && !doubtful.isEmpty() && !mayAnswer) {
      shift(value);
    } else if (due == null) {
      unasked(event, value);
    } else if (onBus && opens && isEmptyRead(due, event, value)) {
      emptyRead(due, event, value);
    } else {
      take(due, event, value);
    }
    lastByteAt = event.to();
  }

  private void take(DueReply due, CaptureEvent event, int value) {
    boolean sure = value == due.expected.get(0) || !isAnnouncement(value);
    if (!onBus && due.got.isEmpty() && sure && delays.size() < MOST_TIMED) {
      delays.add((event.from() - due.asked.to()) / 1e6);
    }
    due.got = due.got.plus(Bytes.of(value));
    if (due.got.size() < due.expected.size()) {
      return;
    }
    waiting.remove();
    routedEarlier |= due.judged && due.got.equals(due.expected);
    if (!due.judged || readsOnlyKeys()) {
      doubtful.add(due);
      settle(this::isSure);
      return;
    }
    settle(earlier -> true);
    answers.putIfAbsent(due.query, due.got);
    if (due.got.equals(due.expected)) {
      replies.add(due.check(Verdict.PASS));
    } else if (saysFileFits(due.query, due.expected)
        && due.got.equals(Bytes.of(due.expected.get(0), Decoder.DECLINE))) {
      // The capture does not show what files the module holds.
      replies.add(
          due.check(Verdict.RECORDED).withHint("The module has no room, or is locked."), event);
      declined.run();
    } else {
      replies.add(due.check(Verdict.FAIL), event);
    }
  }

  /** A byte too many shows that the doubtful replies began one byte later, after a key code. */
  private void shift(int value) {
    Bytes rest =
        doubtful.stream()
            .map(due -> due.got)
            .reduce(Bytes.EMPTY, Bytes::plus)
            .plus(Bytes.of(value));
    replies.add(unaskedCheck(rest.get(0)));
    int at = 1;
    for (DueReply due : doubtful) {
      due.got = rest.slice(at, at + due.got.size());
      at += due.got.size();
    }
    settle(this::isSure);
  }

  /** Records the oldest of the doubtful replies, for as long as they are beyond doubt. */
  private void settle(Predicate<DueReply> beyondDoubt) {
    while (!doubtful.isEmpty() && beyondDoubt.test(doubtful.peek())) {
      DueReply due = doubtful.remove();
      answers.putIfAbsent(due.query, due.got);
      replies.add(due.check(Verdict.RECORDED).asIdentity(due.expected.size() > 1));
    }
  }

  private boolean isSure(DueReply due) {
    return onBus || !isAnnouncement(due.got.get(0));
  }

  private boolean readsOnlyKeys() {
    return onBus && !profile.has(Trait.REPLIES_OVER_I2C);
  }

  /** A key code or a flow-control signal, which a module sends when it likes. */
  private boolean isAnnouncement(int value) {
    return profile.keys().indexOf(Character.toUpperCase(value)) >= 0
        || (!onBus && value >= 0xFE && profile.commands().has("flow-control-on"));
  }

  private static Check unaskedCheck(int value) {
    return Check.of(Sense.REPLY, Verdict.RECORDED, ASKED_NOTHING, "", Bytes.of(value).toString());
  }

  private void unasked(CaptureEvent event, int value) {
    Check check = unaskedCheck(value);
    // On a bus it is the host that asks, and with nothing waiting most manuals promise nothing.
    if (onBus) {
      replies.add(check.at("", "read with no reply waiting"));
    } else if (mayAnswer || isAnnouncement(value)) {
      replies.add(check);
    } else {
      replies.add(
          Check.judged(Sense.REPLY, false, ASKED_NOTHING, "silence", check.observed()), event);
    }
  }

  private boolean isEmptyRead(DueReply due, CaptureEvent event, int value) {
    if (due.query.equals("poll-keys") || (value != 0x00 && value != 0xFF)) {
      return false;
    }
    boolean early =
        event.from() - Math.max(due.asked.to(), lastByteAt) < Gaps.MANUAL.betweenReads().toNanos();
    // Stored data may well be blank, but neither a type nor a version is.
    return due.expected.size() == 1 && (early || !reachesBus(due));
  }

  /** A right reply shows that the host had routed replies before the capture began. */
  private boolean reachesBus(DueReply due) {
    return routedEarlier || due.route == EmulatorEvent.Route.I2C;
  }

  /** Whether the oldest reply went to the serial line, and this byte is of a later one. */
  private boolean isPassedOver(int value) {
    DueReply due = waiting.peek();
    return due != null
        && !reachesBus(due)
        && due.got.isEmpty()
        && due.expected.get(0) != value
        && reachesBus(waiting.getLast());
  }

  private void emptyRead(DueReply due, CaptureEvent event, int value) {
    String hint;
    if (!profile.has(Trait.REPLIES_OVER_I2C)) {
      hint = "The manual of the " + profile.name() + " promises no replies over I²C.";
    } else if (!reachesBus(due)) {
      hint = "Replies still go to the serial line. Send FE A0 00 first, which routes them to I²C.";
    } else {
      hint = "The host read before the reply was ready. Wait 3 ms before each read.";
    }
    if (!reachesBus(due)) {
      waiting.remove();
    }
    Verdict verdict = profile.has(Trait.REPLIES_OVER_I2C) ? Verdict.FAIL : Verdict.RECORDED;
    String expected = due.check(verdict).expected();
    replies.add(
        Check.of(Sense.REPLY, verdict, due.query, expected, Bytes.of(value).toString())
            .withHint(hint),
        event);
  }

  private void giveUp(long patience, long nanos) {
    while (!onBus && !waiting.isEmpty() && waiting.peek().readyBy + patience < nanos) {
      missing(waiting.remove(), nanos);
    }
  }

  private void missing(DueReply due, long now) {
    String why = "";
    if (onBus) {
      why = "the host did not read it";
    } else if (!listening) {
      why = "the module's line was not named with --rx";
    } else if (due.route != EmulatorEvent.Route.SERIAL) {
      why = "the host has routed replies away from the serial line";
    } else if (now < due.readyBy + PATIENCE) {
      why = "the capture ends before the reply is overdue";
    }
    if (why.isEmpty()) {
      replies.add(
          due.check(Verdict.FAIL).withHint(due.got.isEmpty() ? silenceHint : ""), due.asked);
    } else {
      replies.add(
          Check.unobserved(Sense.REPLY, due.query, due.check(Verdict.FAIL).expected(), why));
    }
  }

  void finish(long end) {
    settle(due -> true);
    waiting.forEach(due -> missing(due, end));
    if (!delays.isEmpty()) {
      latency.add(Check.of(Sense.REPLY, Verdict.RECORDED, "time each reply", "", "it replies"));
      latency.add(
          new MeasurementBuilder("capture.reply-latency", "ms", "replies.latency")
              .note("From the end of the query's stop bit to the reply's start bit.")
              .median(delays));
    }
  }
}
