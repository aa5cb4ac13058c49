package orrery.suites.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Traffic;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.SerialLink;

/**
 * Every byte and event of a case, with its time. A very long case keeps its beginning and its end,
 * and says how much lay between.
 */
final class Transcript {
  // In bytes of memory, roughly. A whole built-in run takes about a twentieth of a session's.
  private static final long FOR_A_SESSION = 32 << 20;
  private static final long MOST_FOR_A_CASE = 4 << 20;
  private static final long LEAST_FOR_A_CASE = 32 << 10;
  private static final int PER_ENTRY = 200;
  private static final int PER_TIME = 24;

  private final Clock clock;
  private final List<Traffic> head = new ArrayList<>();
  private final Deque<Traffic> tail = new ArrayDeque<>();
  private final List<Heard> unwritten = new ArrayList<>();
  private long left = FOR_A_SESSION;
  private long headSize;
  private long tailSize;
  private long leftOut;
  private long leftOutAtUs;
  private long lastSentUs;
  private long start;

  private record Heard(List<SerialLink.Arrival> arrivals, int baud) {}

  Transcript(Clock clock) {
    this.clock = clock;
    this.start = clock.nanos();
  }

  /** The entries so far, in order of time. The next one starts a new transcript. */
  List<Traffic> take() {
    writeUp();
    if (leftOut > 0) {
      String gap = "%s entries are left out here, to save memory".formatted(leftOut);
      head.add(event(leftOutAtUs, gap));
    }
    List<Traffic> taken =
        Stream.concat(head.stream(), tail.stream())
            .sorted(Comparator.comparingLong(Traffic::atUs))
            .toList();
    left -= headSize + tailSize;
    head.clear();
    tail.clear();
    headSize = 0;
    tailSize = 0;
    leftOut = 0;
    lastSentUs = 0;
    start = clock.nanos();
    return taken;
  }

  /** Put into words only with the next entry, because the wire is idle until the next send. */
  void received(List<SerialLink.Arrival> arrivals, int baud) {
    if (unwritten.size() > PER_ENTRY) {
      writeUp();
    }
    unwritten.add(new Heard(List.copyOf(arrivals), baud));
  }

  void event(String what) {
    writeUp();
    // Bytes still waiting for the line bear a later time, yet belong before a case's start or end.
    add(event(Math.max(micros(clock.nanos()), isMark(what) ? lastSentUs : 0), what));
  }

  void sent(long nanos, Bytes bytes, List<Token> tokens, int baud) {
    writeUp();
    lastSentUs = micros(nanos);
    add(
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
      add(new Traffic(micros(first), kind, bytes.toString(), meaning, offsets, baud));
    }
  }

  private void writeUp() {
    for (Heard heard : unwritten) {
      List<Long> nanos = heard.arrivals().stream().map(SerialLink.Arrival::nanos).toList();
      timed(Traffic.Kind.RECEIVED, UnitLink.values(heard.arrivals()), nanos, "", heard.baud());
    }
    unwritten.clear();
  }

  private void add(Traffic entry) {
    long half = Math.max(LEAST_FOR_A_CASE, Math.min(MOST_FOR_A_CASE, left)) / 2;
    if (headSize < half || isMark(entry.meaning())) {
      head.add(entry);
      headSize += size(entry);
      return;
    }
    tail.add(entry);
    tailSize += size(entry);
    while (tailSize > half) {
      Traffic dropped = tail.remove();
      tailSize -= size(dropped);
      leftOutAtUs = dropped.atUs();
      leftOut++;
    }
  }

  private static boolean isMark(String meaning) {
    return meaning.equals(Traffic.BEGINS) || meaning.equals(Traffic.ENDS);
  }

  private static long size(Traffic entry) {
    return PER_ENTRY
        + entry.bytes().length()
        + entry.meaning().length()
        + (long) PER_TIME * entry.byteUs().size();
  }

  private static Traffic event(long atUs, String what) {
    return new Traffic(atUs, Traffic.Kind.EVENT, "", what, List.of(), 0);
  }

  private long micros(long nanos) {
    return Math.max(0, nanos - start) / 1000;
  }
}
