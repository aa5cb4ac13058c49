package orrery.suites.keeping;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.SafeBytes;

/** Whether the unit on a rig is the one that a journal entry is about. */
enum Kinship {
  SAME,
  OTHER,
  UNSURE;

  private static final int TELLING_BYTES = 2;

  /** Compares an entry with what the unit now says, at the speed at which it was found. */
  static Kinship of(Entry entry, Identity now, int baud, Profile profile) {
    Identity then = entry.identity();
    if (differs(then.type(), now.type()) || differs(then.version(), now.version())) {
      return OTHER;
    }
    HazardAnalysis exposure = HazardAnalysis.of(entry.sent(), profile);
    if (then.mark().isEmpty() || then.mark().equals(now.mark())) {
      // Blank units look alike; then it must at least be where this one could have been left.
      boolean expected =
          baud == entry.baud()
              || exposure.speeds().stream().anyMatch(each -> Uart.agree(each, baud));
      return expected || !Identity.isBlank(then.mark()) ? SAME : UNSURE;
    }
    if (now.mark().isEmpty()) {
      return UNSURE;
    }
    List<Bytes> patterns =
        exposure.calls().stream()
            .filter(call -> HazardAnalysis.changes(call, Setting.CUSTOMER_DATA))
            .map(Token.Call::arguments)
            .toList();
    if (!isLeftBy(patterns, now.mark(), then.mark())) {
      return OTHER;
    }
    return Identity.isBlank(now.mark()) ? UNSURE : SAME;
  }

  private static boolean differs(Bytes then, Bytes now) {
    return !then.isEmpty() && !now.isEmpty() && !then.equals(now);
  }

  /** Whether writing the patterns, wholly or until the host or the power went, could leave this. */
  private static boolean isLeftBy(List<Bytes> patterns, Bytes now, Bytes old) {
    // One byte could be chance: the next unit's data may differ from the old by a single digit.
    boolean telling =
        IntStream.range(0, now.size())
                .filter(i -> now.get(i) != old.get(i))
                .filter(i -> patterns.stream().anyMatch(pattern -> pattern.get(i) == now.get(i)))
                .count()
            >= TELLING_BYTES;
    List<Bytes> states = Stream.concat(Stream.of(old), patterns.stream()).toList();
    for (int cut = 0; cut <= now.size() && !patterns.isEmpty(); cut++) {
      int at = cut;
      Bytes tail = now.slice(at, now.size());
      boolean begun =
          states.stream().anyMatch(state -> state.slice(0, at).equals(now.slice(0, at)));
      boolean torn = states.stream().anyMatch(state -> state.slice(at, now.size()).equals(tail));
      boolean endedByUs = tail.stream().allMatch(Kinship::isSentWhileSearching);
      boolean holdsPrefix = tail.stream().anyMatch(value -> value == Command.PREFIX);
      if (begun && (telling ? (torn || endedByUs) : (endedByUs && holdsPrefix))) {
        return true;
      }
    }
    return patterns.contains(now);
  }

  /** A half-sent command takes the filler and the queries of the search for the unit as data. */
  private static boolean isSentWhileSearching(int value) {
    return SafeBytes.PROBE.plus(SafeBytes.filler(1)).plus(Bytes.of(HazardAnalysis.FILLER)).stream()
        .anyMatch(sent -> sent == value);
  }
}
