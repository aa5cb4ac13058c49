package orrery.suites.restore;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.suites.bench.SafeBytes;
import orrery.suites.unit.UnitIdentity;

/** Tells customer data that a test wrote from data that an owner did. */
public final class TestPatterns {
  private static final int TELLING_BYTES = 2;
  // Fewer could be chance: "kept when off 01" ends as many a serial number does.
  private static final int CONVINCING_BYTES = 4;
  private static final int UNMISTAKABLE_BYTES = 6;

  // What the built-in scripts, plans and framing cases write. TestPatternsTest keeps it complete.
  private static final List<Bytes> BUILT_IN =
      List.of(
          Bytes.hex("00 FE 48 55 0F 33 80 11 13 0D 0A 7F C3 96 2D E4"),
          Bytes.hex("FF 01 B7 AA F0 CC 7F EE EC F2 F5 80 3C 69 D2 1B"),
          Bytes.hex("55 33 0F 69 5A 3C 66 1D 47 2B 71 4D 27 63 59 35"),
          Bytes.hex("AA CC F0 96 A5 C3 99 E2 B8 D4 8E B2 D8 9C A6 CA"),
          Bytes.text("kept when off 01"),
          Bytes.text("must not be kept"),
          Bytes.text("under a set lock"),
          Bytes.text("................"));

  /** Whether a test left a unit's data as it is. */
  enum Trace {
    SURE,
    /** A test could have, but another unit's own data could be just the same. */
    POSSIBLE,
    NONE
  }

  private TestPatterns() {}

  /** Whether one of Orrery's own cases wrote this, or all but its last few bytes. */
  public static boolean isBuiltIn(Bytes mark) {
    return BUILT_IN.stream()
        .anyMatch(
            pattern ->
                pattern.size() == mark.size()
                    && commonStart(pattern, mark) >= mark.size() - TELLING_BYTES);
  }

  /** Why a unit that holds a pattern gets no verdict, when no journal entry explains it. */
  public static String unknownOwner(Bytes mark) {
    return """
        The unit's customer data is a test's pattern (%s), so an earlier test of it was cut short, and this journal does not have its old data.
          To get the data back:  run orrery recover on the computer that ran that test, with its ORRERY_HOME
          To give it up:         orrery recover --clear-data, with the same rig flags"""
        .formatted(mark);
  }

  /** The customer data that these commands write. */
  public static List<Bytes> writtenBy(Collection<Token.Call> calls) {
    return calls.stream()
        .filter(call -> call.changes(Setting.CUSTOMER_DATA))
        .map(Token.Call::arguments)
        .toList();
  }

  /** Whether writing the patterns, wholly or until the host or the power went, left this. */
  static Trace trace(List<Bytes> patterns, Bytes old, Bytes now) {
    if (patterns.isEmpty() || old.size() != now.size()) {
      return Trace.NONE;
    }
    List<Integer> telling =
        IntStream.range(0, now.size())
            .filter(i -> now.get(i) != old.get(i))
            .filter(i -> patterns.stream().anyMatch(pattern -> pattern.get(i) == now.get(i)))
            .boxed()
            .toList();
    List<Bytes> states = Stream.concat(Stream.of(old), patterns.stream()).toList();
    int begun = states.stream().mapToInt(state -> commonStart(state, now)).max().orElse(0);
    if (patterns.contains(now)
        || (begun >= UNMISTAKABLE_BYTES
            && telling.size() >= UNMISTAKABLE_BYTES
            && patterns.stream().anyMatch(pattern -> commonStart(pattern, now) == begun))) {
      return Trace.SURE;
    }
    // Shorter data is padded with blanks, so those show nothing.
    boolean convincing =
        telling.stream().filter(i -> !UnitIdentity.isBlank(now.slice(i, i + 1))).count()
            >= CONVINCING_BYTES;
    Trace trace = Trace.NONE;
    for (int cut = 0; cut <= begun; cut++) {
      int at = cut;
      Bytes tail = now.slice(at, now.size());
      boolean torn = states.stream().anyMatch(state -> state.slice(at, now.size()).equals(tail));
      if (isSearch(tail) || torn) {
        if (convincing || (isSearch(tail) && holdsQuery(tail))) {
          return Trace.SURE;
        }
        trace = Trace.POSSIBLE;
      }
    }
    return trace;
  }

  // 00 FF FF ends any text in a blank memory, but no owner's data ends in Orrery's own query.
  private static boolean holdsQuery(Bytes tail) {
    int length = SafeBytes.PROBE.size();
    return tail.size() > length
        && IntStream.rangeClosed(0, tail.size() - length)
            .anyMatch(i -> tail.slice(i, i + length).equals(SafeBytes.PROBE));
  }

  /** A half-sent command takes the first bytes of the search for the unit as its data. */
  private static boolean isSearch(Bytes tail) {
    Bytes sent = Bytes.of(0).plus(SafeBytes.PROBE).plus(SafeBytes.filler(1));
    return !tail.isEmpty()
        && (tail.get(0) == 0 || tail.get(0) == Command.PREFIX)
        && (tail.size() == 1 || tail.get(1) != 0)
        && tail.stream().allMatch(value -> sent.stream().anyMatch(each -> each == value));
  }

  private static int commonStart(Bytes one, Bytes other) {
    return (int)
        IntStream.range(0, Math.min(one.size(), other.size()))
            .takeWhile(i -> one.get(i) == other.get(i))
            .count();
  }
}
