package orrery.suites.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.suites.bench.HazardAnalysis;

/** Follows the bytes that go to a unit: guards them, and reckons what the unit makes of them. */
public final class Outgoing {
  // A real unit may be slower than its profile assumes.
  private static final int SLOWER = 2;

  private final Profile profile;
  private final Decoder decoder;
  private Hazard permitted = Hazard.VOLATILE;
  private Set<Setting> journalled = Set.of();
  private long busyUntil;
  private int backlog;
  private int repliesDue;
  private int memoryWrites;
  private boolean sentUnknown;
  private boolean flowControlled;
  private OptionalInt lastSpeed = OptionalInt.empty();

  Outgoing(Profile profile, long now) {
    this.profile = profile;
    this.decoder = new Decoder(profile.commands());
    this.busyUntil = now;
  }

  /** From now on, refuses any command that is worse, or that changes another setting. */
  public void permit(Hazard hazard, Set<Setting> settings) {
    permitted = hazard;
    journalled = settings;
  }

  /** Starts the counts that belong to one case afresh. */
  public void beginCase() {
    repliesDue = 0;
    sentUnknown = false;
    lastSpeed = OptionalInt.empty();
  }

  /** Whether no command is half sent. */
  public boolean isIdle() {
    return decoder.isIdle();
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

  /** The speed that the last speed change should have selected. */
  public OptionalInt lastSpeed() {
    return lastSpeed;
  }

  /** How many commands that write non-volatile memory have gone out. */
  public int memoryWrites() {
    return memoryWrites;
  }

  /** Decodes bytes that are about to go out from {@code start}, one every {@code byteNanos}. */
  List<Token> admit(Bytes bytes, long start, long byteNanos) {
    List<Token> tokens = new ArrayList<>();
    for (int i = 0; i < bytes.size(); i++) {
      long arrives = start + (i + 1) * byteNanos;
      backlog = arrives - busyUntil >= 0 ? 0 : backlog + 1;
      Optional<Token> token = decoder.accept(bytes.get(i));
      if (token.isPresent()) {
        tokens.add(token.get());
        long work = follow(token.get(), byteNanos);
        busyUntil = (backlog == 0 ? arrives : busyUntil) + work;
      }
    }
    return tokens;
  }

  private long follow(Token token, long byteNanos) {
    long work = profile.time(token).toNanos() * SLOWER;
    sentUnknown |= token instanceof Token.Unknown;
    if (!(token instanceof Token.Call call)) {
      return work;
    }
    Command command = call.command();
    if (command.hazardWith(call.arguments()).exceeds(permitted)
        || command.changes().filter(setting -> !journalled.contains(setting)).isPresent()) {
      decoder.reset();
      throw new IllegalStateException("Refused to send " + call + ": its hazard was not foreseen");
    }
    memoryWrites += command.stores() > 0 ? 1 : 0;
    if (command.name().startsWith("flow-control-")) {
      flowControlled = command.name().endsWith("-on");
    }
    repliesDue += command.reply();
    List<Integer> speeds = HazardAnalysis.speedsAfter(call, profile);
    lastSpeed = speeds.isEmpty() ? lastSpeed : OptionalInt.of(speeds.get(0));
    return command.reply() == 0
        ? work
        : work + profile.time(AssumedTime.REPLY).toNanos() + command.reply() * byteNanos;
  }

  void received(int count) {
    repliesDue = Math.max(0, repliesDue - count);
  }

  /** When the unit should have finished with all that was sent. */
  long busyUntil() {
    return busyUntil;
  }

  /** How many bytes may be waiting in its buffer. */
  int backlog() {
    return backlog;
  }

  boolean awaitsParameters() {
    return decoder.pending().isPresent();
  }

  /** The unit has answered the last thing sent, or was switched off, so it has nothing to do. */
  void caughtUp(long now) {
    busyUntil = now;
    backlog = 0;
  }

  void busyFor(long now, long nanos) {
    busyUntil = now + Math.max(0, nanos);
  }

  void restart(long now) {
    decoder.reset();
    caughtUp(now);
  }
}
