package orrery.suites.link;

import java.util.List;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;

/** Reckons how much a unit still has to do and to say, from the commands that were sent to it. */
public final class Workload {
  // A real unit may be slower than its profile assumes.
  private static final int SLOWER = 2;

  private static final long LONG_OVERDUE_NANOS = 50_000_000;

  private final Profile profile;
  private long busyUntil;
  private int backlog;
  private int repliesDue;
  private boolean caughtUp;
  private boolean sentUnknown;
  private boolean flowControlled;
  private long sent;

  Workload(Profile profile, long now) {
    this.profile = profile;
    this.busyUntil = now;
  }

  /** Starts the counts that belong to one case afresh. */
  public void beginCase() {
    repliesDue = 0;
    sentUnknown = false;
    sent = 0;
  }

  /** Whether queries were sent whose replies nobody has read. */
  public boolean awaitsReplies() {
    return repliesDue > 0;
  }

  /** Whether flow control was left on, so that any byte sent may be answered. */
  public boolean isFlowControlled() {
    return flowControlled;
  }

  public boolean sentUnknownOpcode() {
    return sentUnknown;
  }

  /** How many bytes the case has sent. */
  public long bytesSent() {
    return sent;
  }

  /** Notes bytes that go out from {@code start}, one every {@code byteNanos}. */
  void sent(int count, List<Token> tokens, long start, long byteNanos) {
    caughtUp = false;
    sent += count;
    // The first token may have begun in an earlier write.
    int at = Math.min(0, count - tokens.stream().mapToInt(Workload::length).sum());
    for (Token token : tokens) {
      at += length(token);
      long arrives = start + at * byteNanos;
      boolean idle = arrives - busyUntil >= 0;
      backlog = idle ? 0 : backlog + length(token);
      busyUntil = (idle ? arrives : busyUntil) + work(token, byteNanos);
    }
  }

  private static int length(Token token) {
    if (token instanceof Token.Call call) {
      return 2 + call.arguments().size();
    }
    return token instanceof Token.Unknown ? 2 : 1;
  }

  private long work(Token token, long byteNanos) {
    long work = profile.time(token).toNanos() * SLOWER;
    sentUnknown |= token instanceof Token.Unknown;
    if (!(token instanceof Token.Call call)) {
      return work;
    }
    Command command = call.command();
    if (command.name().startsWith("flow-control-")) {
      flowControlled = command.name().endsWith("-on");
    }
    repliesDue += command.reply();
    return command.reply() == 0
        ? work
        : work + profile.time(AssumedTime.REPLY).toNanos() + command.reply() * byteNanos;
  }

  void received(int count) {
    repliesDue = Math.max(0, repliesDue - count);
  }

  /** Replies that have not come long after they were due have been waited for, and are not owed. */
  void silentUntil(long nanos) {
    repliesDue = nanos - busyUntil > LONG_OVERDUE_NANOS ? 0 : repliesDue;
  }

  /** When the unit should have finished with all that was sent. */
  long busyUntil() {
    return busyUntil;
  }

  /** How many bytes may be waiting in its buffer. */
  int backlog() {
    return backlog;
  }

  /** Whether it is known, and not only reckoned, to have nothing to do. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  /** The unit has answered the last thing sent, or was switched off, so it has nothing to do. */
  void caughtUp(long now) {
    busyUntil = now;
    backlog = 0;
    repliesDue = 0;
    caughtUp = true;
  }

  void busyFor(long now, long nanos) {
    busyUntil = now + Math.max(0, nanos);
  }
}
