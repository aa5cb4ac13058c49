package orrery.suites.link;

import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Token;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink;
import orrery.suites.bench.Bench;
import orrery.suites.guard.Hearing;
import orrery.suites.guard.UnitBelief;

/** Splits bytes into I²C transactions, and keeps the gaps that a sound unit needs. */
final class I2cPacing {
  private static final int SLOW_GAPS = 4;

  private final Profile profile;
  private final Clock clock;
  private final Workload workload;
  private boolean relaxed;
  private long lastWritten;

  I2cPacing(Profile profile, Clock clock, Workload workload) {
    this.profile = profile;
    this.clock = clock;
    this.workload = workload;
    lastWritten = clock.nanos();
  }

  /** Keeps four times the manual's gaps from now on, or its own, and gives the choice before. */
  boolean relax(boolean slower) {
    boolean before = relaxed;
    relaxed = slower;
    return before;
  }

  long lastWritten() {
    return lastWritten;
  }

  // A busy unit refuses bytes, so a transaction ends with each command that outlasts the gap.
  boolean send(I2cLink link, I2cAddress address, Bytes bytes, UnitBelief belief) {
    UnitBelief ahead = belief;
    int from = 0;
    for (int i = 0; i < bytes.size(); i++) {
      Hearing heard = ahead.hear(bytes.slice(i, i + 1), 0);
      ahead = heard.after();
      if (i == bytes.size() - 1 || heard.tokens().stream().anyMatch(this::outlastsTheGap)) {
        clock.sleepUntil(workload.busyUntil());
        List<I2cLink.Beat> beats = link.write(address, bytes.slice(from, i + 1), gaps());
        lastWritten = clock.nanos();
        if (beats.stream().anyMatch(beat -> beat.ack() != I2cLink.Ack.ACK)) {
          return false;
        }
        from = i + 1;
      }
    }
    return true;
  }

  Bench.Reply read(I2cLink link, I2cAddress address, int count) {
    int[] values =
        link.read(address, count, gaps()).stream()
            .filter(beat -> beat.ack() != I2cLink.Ack.NO_ANSWER)
            .mapToInt(I2cLink.Beat::value)
            .toArray();
    return new Bench.Reply(Bytes.of(values), clock.nanos() - lastWritten);
  }

  private boolean outlastsTheGap(Token token) {
    return profile.time(token).multipliedBy(2).compareTo(Gaps.MANUAL.betweenBytes()) > 0;
  }

  private Gaps gaps() {
    int factor = relaxed ? SLOW_GAPS : 1;
    return new Gaps(
        Gaps.MANUAL.betweenBytes().multipliedBy(factor),
        Gaps.MANUAL.betweenTransactions().multipliedBy(factor),
        Gaps.MANUAL.betweenReads().multipliedBy(factor));
  }
}
