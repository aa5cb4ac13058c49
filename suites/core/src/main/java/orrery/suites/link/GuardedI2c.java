package orrery.suites.link;

import java.util.List;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink;
import orrery.suites.guard.UnitBelief;

/** An I²C master through which nothing passes unguarded or unrecorded. */
final class GuardedI2c implements I2cLink {
  private static final long BYTE_NANOS = 90_000;

  private final I2cLink link;
  private final Clock clock;
  private final Guard guard;
  private final Workload workload;
  private final Transcript transcript;
  private final Runnable stopIfTold;
  private Optional<I2cAddress> addressed;

  GuardedI2c(
      I2cLink link,
      Clock clock,
      Guard guard,
      Workload workload,
      Transcript transcript,
      Runnable stopIfTold) {
    this.link = link;
    this.clock = clock;
    this.guard = guard;
    this.workload = workload;
    this.transcript = transcript;
    this.stopIfTold = stopIfTold;
    this.addressed = guard.belief().address();
  }

  @Override
  public boolean pausesInsideTransactions() {
    return link.pausesInsideTransactions();
  }

  @Override
  public List<Beat> write(I2cAddress address, Bytes bytes, Gaps gaps) {
    stopIfTold.run();
    List<Token> tokens = guard.admit(bytes, 0);
    noteAddress(address);
    long pace = BYTE_NANOS + gaps.betweenBytes().toNanos();
    long start = clock.nanos();
    workload.sent(bytes.size(), tokens, start, pace);
    long work = workload.busyUntil() - (start + bytes.size() * pace);
    List<Beat> beats = link.write(address, bytes, gaps);
    // A bus slower than reckoned moves the unit's work later by as much.
    workload.busyFor(clock.nanos(), work);
    if (beats.stream().anyMatch(beat -> beat.ack() != Ack.ACK)) {
      guard.believe(UnitBelief::outOfStep);
    }
    note(Traffic.Kind.SENT, address, beats, Token.say(tokens));
    return beats;
  }

  @Override
  public List<Beat> read(I2cAddress address, int count, Gaps gaps) {
    noteAddress(address);
    List<Beat> beats = link.read(address, count, gaps);
    beats.stream()
        .filter(beat -> beat.ack() != Ack.NO_ANSWER)
        .forEach(beat -> guard.received(beat.value(), 0));
    workload.received(count);
    note(Traffic.Kind.RECEIVED, address, beats, "");
    return beats;
  }

  @Override
  public boolean probe(I2cAddress address) {
    boolean answered = link.probe(address);
    transcript.event((answered ? "acknowledged: " : "no answer at ") + address);
    return answered;
  }

  private void noteAddress(I2cAddress address) {
    if (!addressed.equals(Optional.of(address))) {
      addressed = Optional.of(address);
      transcript.event("host at " + address);
    }
  }

  private void note(Traffic.Kind kind, I2cAddress address, List<Beat> beats, String meaning) {
    List<Beat> passed = beats.stream().filter(beat -> beat.ack() != Ack.NO_ANSWER).toList();
    Bytes bytes = Bytes.of(passed.stream().mapToInt(Beat::value).toArray());
    transcript.timed(kind, bytes, passed.stream().map(Beat::nanos).toList(), meaning, 0);
    if (passed.size() < beats.size()) {
      transcript.event("no answer at " + address);
    } else if (kind == Traffic.Kind.SENT
        && beats.stream().anyMatch(beat -> beat.ack() == Ack.NAK)) {
      transcript.event("the last byte was refused");
    }
  }
}
