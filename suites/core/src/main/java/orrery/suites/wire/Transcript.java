package orrery.suites.wire;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.SerialLink;

/** Every byte and event of a case, with its time. */
final class Transcript {
  private final Clock clock;
  private final List<Traffic> entries = new ArrayList<>();
  private final List<Heard> unwritten = new ArrayList<>();
  private long start;

  private record Heard(List<SerialLink.Arrival> arrivals, int baud) {}

  Transcript(Clock clock) {
    this.clock = clock;
    this.start = clock.nanos();
  }

  /** The entries so far, in order of time. The next one starts a new transcript. */
  List<Traffic> take() {
    writeUp();
    List<Traffic> taken = entries.stream().sorted(Comparator.comparingLong(Traffic::atUs)).toList();
    entries.clear();
    start = clock.nanos();
    return taken;
  }

  /** Put into words only with the next entry, because the wire is idle until the next send. */
  void received(List<SerialLink.Arrival> arrivals, int baud) {
    unwritten.add(new Heard(List.copyOf(arrivals), baud));
  }

  private void writeUp() {
    for (Heard heard : unwritten) {
      List<Long> nanos = heard.arrivals().stream().map(SerialLink.Arrival::nanos).toList();
      timed(Traffic.Kind.RECEIVED, Wire.values(heard.arrivals()), nanos, "", heard.baud());
    }
    unwritten.clear();
  }

  void event(String what) {
    writeUp();
    entries.add(new Traffic(micros(clock.nanos()), Traffic.Kind.EVENT, "", what, List.of(), 0));
  }

  void sent(long nanos, Bytes bytes, List<Token> tokens, int baud) {
    writeUp();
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
