package orrery.suites.wire;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.Clock;

/** Every byte and event of a case, with its time. */
final class Transcript {
  private final Clock clock;
  private final List<Traffic> entries = new ArrayList<>();
  private long start;

  Transcript(Clock clock) {
    this.clock = clock;
    this.start = clock.nanos();
  }

  /** The entries so far, in order of time. The next one starts a new transcript. */
  List<Traffic> take() {
    List<Traffic> taken = entries.stream().sorted(Comparator.comparingLong(Traffic::atUs)).toList();
    entries.clear();
    start = clock.nanos();
    return taken;
  }

  void event(String what) {
    entries.add(new Traffic(micros(clock.nanos()), Traffic.Kind.EVENT, "", what, List.of(), 0));
  }

  void sent(long nanos, Bytes bytes, List<Token> tokens, int baud) {
    entries.add(
        new Traffic(
            micros(nanos),
            Traffic.Kind.SENT,
            bytes.toString(),
            Token.say(tokens),
            List.of(),
            baud));
  }

  void timed(Traffic.Kind kind, Bytes bytes, List<Long> nanos, String meaning, int baud) {
    if (!bytes.isEmpty()) {
      long first = nanos.get(0);
      List<Long> offsets = nanos.stream().map(each -> (each - first) / 1000).toList();
      entries.add(new Traffic(micros(first), kind, bytes.toString(), meaning, offsets, baud));
    }
  }

  private long micros(long nanos) {
    return Math.max(0, nanos - start) / 1000;
  }
}
