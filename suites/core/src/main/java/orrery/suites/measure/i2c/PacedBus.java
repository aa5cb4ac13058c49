package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Gaps;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.I2cLink.Ack;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.suites.bench.Bench;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.TimedSerial;

/** An I²C bus, with an easy pace for all that surrounds the bytes under test. */
public final class PacedBus {
  /** How many reply bytes are read to be sure that none is left: twice the 16 of the manual. */
  static final int ALL_REPLIES = 32;

  private static final Duration SLOWEST = Duration.ofMillis(50);

  final Bench bench;
  final I2cLink link;
  final Clock clock;
  final CommandTable commands;
  final int type;

  /** Every byte that has been written or read through this object's methods. */
  final List<Beat> log = new ArrayList<>();

  private Duration easy = Gaps.MANUAL.betweenBytes().multipliedBy(3).dividedBy(2);

  public PacedBus(Bench bench) {
    this.bench = bench;
    link = (I2cLink) bench.rig().link();
    clock = bench.rig().clock();
    commands = bench.profile().commands();
    type = TimedSerial.typeOf(bench);
  }

  /** Gaps at which the unit is taken to lose nothing. */
  Gaps easy() {
    return new Gaps(easy, easy, easy.multipliedBy(5));
  }

  /** Eases the pace until a test holds three times in a row. If it never does, nothing changes. */
  boolean easeUntil(BooleanSupplier test) {
    Duration before = easy;
    for (; easy.compareTo(SLOWEST) < 0; easy = easy.multipliedBy(2)) {
      if (IntStream.range(0, 3).allMatch(i -> test.getAsBoolean())) {
        return true;
      }
      tidy();
    }
    easy = before;
    return false;
  }

  /** Adds a margin, since a pace that held three times may still be one that fails sometimes. */
  void easeFurther() {
    easy = easy.multipliedBy(3).dividedBy(2);
  }

  List<Beat> write(Bytes bytes, Gaps gaps) {
    return logged(link.write(bench.address(), bytes, gaps));
  }

  List<Beat> read(int count, Gaps gaps) {
    return logged(link.read(bench.address(), count, gaps));
  }

  private List<Beat> logged(List<Beat> beats) {
    log.addAll(beats);
    return beats;
  }

  /** Writes at the easy pace, and tells whether every byte was acknowledged. */
  boolean write(Bytes bytes) {
    return isAcknowledged(write(bytes, easy()));
  }

  /** Reads at the easy pace; no bytes if the address is refused. */
  Bytes read(int count) {
    List<Beat> beats = read(count, easy());
    return Bytes.of(
        beats.stream().filter(beat -> beat.ack() != Ack.NO_ANSWER).mapToInt(Beat::value).toArray());
  }

  /** Ends any half command, takes any refusal that is still due, and discards replies. */
  void tidy() {
    if (!write(SafeBytes.filler(2))) {
      write(SafeBytes.filler(2));
    }
    if (bench.canAsk()) {
      read(ALL_REPLIES / 2);
    }
  }

  String mode() {
    return link.pausesInsideTransactions()
        ? "bit-banged, with pauses inside a transaction"
        : "one byte to a transaction";
  }

  /** Adds a check, and tells whether it held. */
  boolean judge(Sense sense, boolean holds, String step, String expected, String otherwise) {
    bench.add(Check.judged(sense, holds, step, expected, holds ? expected : otherwise));
    return holds;
  }

  static boolean isAcknowledged(List<Beat> beats) {
    return beats.stream().allMatch(beat -> beat.ack() == Ack.ACK);
  }
}
