package orrery.suites.keeping;

import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.Exposure;

/** Whether the unit on a rig is the one that a journal entry is about. */
enum Kinship {
  SAME,
  OTHER,
  UNSURE;

  private static final int TELLING_PREFIX = 2;

  /** Compares an entry with what the unit now says, at the speed at which it was found. */
  static Kinship of(Entry entry, Identity now, int baud, Profile profile) {
    Identity then = entry.identity();
    if (differs(then.type(), now.type()) || differs(then.version(), now.version())) {
      return OTHER;
    }
    Exposure exposure = Exposure.of(entry.sent(), profile);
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
            .filter(call -> Exposure.changes(call, Setting.CUSTOMER_DATA))
            .map(Token.Call::arguments)
            .toList();
    if (patterns.stream()
        .noneMatch(pattern -> isLeftBy(pattern, now.mark(), then.mark(), patterns))) {
      return OTHER;
    }
    return Identity.isBlank(now.mark()) ? UNSURE : SAME;
  }

  private static boolean differs(Bytes then, Bytes now) {
    return !then.isEmpty() && !now.isEmpty() && !then.equals(now);
  }

  /** Whether writing a pattern, wholly or until the host or the power went, could leave this. */
  private static boolean isLeftBy(Bytes pattern, Bytes now, Bytes old, List<Bytes> patterns) {
    List<Bytes> states = Stream.concat(Stream.of(old), patterns.stream()).toList();
    for (int cut = 0; cut <= now.size(); cut++) {
      int at = cut;
      Bytes head = now.slice(0, at);
      Bytes tail = now.slice(at, now.size());
      boolean telling = at >= TELLING_PREFIX && !head.equals(old.slice(0, at));
      boolean written = head.equals(pattern.slice(0, at));
      // Our own search for the unit ends a half-sent command with filler and type queries.
      boolean endedByUs =
          tail.stream()
                  .allMatch(
                      b -> b == Exposure.FILLER || b == 0xFF || b == Command.PREFIX || b == 0x37)
              && (telling || tail.stream().anyMatch(b -> b == Command.PREFIX));
      boolean torn =
          telling && states.stream().anyMatch(state -> tail.equals(state.slice(at, now.size())));
      boolean tornRestore =
          at > 0
              && at <= now.size() - TELLING_PREFIX
              && head.equals(old.slice(0, at))
              && tail.equals(pattern.slice(at, now.size()));
      if ((written && (endedByUs || torn))
          || tornRestore
          || (at > 0 && head.equals(old.slice(0, at)) && endedByUs && !telling)) {
        return true;
      }
    }
    return false;
  }
}
