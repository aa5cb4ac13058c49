package orrery.suites.restore;

import java.util.List;
import java.util.OptionalInt;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.unit.UnitIdentity;

/** Whether the unit on a rig is the one that a journal entry is about. */
enum UnitMatch {
  SAME,
  OTHER,
  UNSURE;

  /** What links an entry to the unit on the rig besides its answers, strongest first. */
  enum Tie {
    /** A person has said that it is the same unit. */
    VOUCHED,
    /** It has the same id on a line. */
    LABEL,
    /** It is on the same port. */
    PORT,
    NONE,
    /** It has another id. */
    OTHER_LABEL
  }

  /**
   * A unit as it was found.
   *
   * @param baud its speed, or empty if it was reached by its override jumper
   * @param silenced whether it answered only once a lock or a reply route was undone
   * @param sought whether a person ran {@code recover} for it, and so expects it to be changed
   * @param statedLock the lock level that its rig file gives
   */
  record Found(
      UnitIdentity identity,
      OptionalInt baud,
      boolean silenced,
      boolean sought,
      OptionalInt statedLock) {}

  static UnitMatch of(JournalEntry entry, Tie tie, Found found, Profile profile) {
    UnitIdentity then = entry.identity();
    UnitIdentity now = found.identity();
    if (differs(then.type(), now.type()) || differs(then.version(), now.version())) {
      return OTHER;
    }
    // The first release kept only the first two bytes of a later generation's sixteen.
    boolean sameMark = now.mark().slice(0, then.mark().size()).equals(then.mark());
    boolean numbered = profile.commands().has("read-serial-number") && !now.mark().isEmpty();
    if (numbered && !(sameMark && UnitIdentity.isBlank(then.mark()))) {
      return sameMark ? SAME : OTHER;
    }
    if (tie == Tie.VOUCHED) {
      return SAME;
    }
    List<Token.Call> calls = entry.calls(profile);
    if (then.type().isEmpty() && calls.stream().anyMatch(call -> call.changes(Setting.LOCK))) {
      // The run ended between lifting a stated lock and asking who the unit is.
      boolean sameLock = found.statedLock().equals(OptionalInt.of(entry.settings().lock()));
      if (tie == Tie.LABEL || tie == Tie.PORT) {
        return sameLock ? SAME : UNSURE;
      }
      return sameLock && tie == Tie.NONE && found.sought() ? SAME : OTHER;
    }
    return sameMark
        ? withItsOldMark(entry, calls, tie, found, profile)
        : withAnotherMark(entry, calls, tie, now.mark());
  }

  // Units that are blank, or hold one batch's data, look alike. So it counts where this one is.
  private static UnitMatch withItsOldMark(
      JournalEntry entry, List<Token.Call> calls, Tie tie, Found found, Profile profile) {
    int home = entry.settings().baud();
    int baud = found.baud().orElse(home);
    boolean blank = UnitIdentity.isBlank(entry.identity().mark());
    boolean moved = !Uart.agree(baud, home);
    boolean mayHaveMoved = calls.stream().anyMatch(call -> call.changes(Setting.SPEED));
    boolean whereItWasSent =
        calls.stream()
            .flatMap(call -> SpeedCodes.readings(call, profile).stream())
            .anyMatch(speed -> Uart.agree(speed, baud));
    boolean unreadable =
        calls.stream()
            .anyMatch(call -> call.changes(Setting.LOCK) || call.changes(Setting.ADDRESS));
    return switch (tie) {
      case VOUCHED, LABEL -> SAME;
      case PORT ->
          !blank || !moved || whereItWasSent || (found.sought() && mayHaveMoved) ? SAME : UNSURE;
      case NONE -> {
        boolean changed = (moved && mayHaveMoved) || found.silenced() || found.baud().isEmpty();
        if (found.sought() || !blank) {
          yield changed || (unreadable && !moved) ? SAME : OTHER;
        }
        yield moved && whereItWasSent ? UNSURE : OTHER;
      }
      case OTHER_LABEL -> OTHER;
    };
  }

  private static UnitMatch withAnotherMark(
      JournalEntry entry, List<Token.Call> calls, Tie tie, Bytes mark) {
    List<Bytes> patterns = TestPatterns.writtenBy(calls);
    boolean tied = tie == Tie.LABEL || tie == Tie.PORT;
    if (mark.isEmpty()) {
      return tied ? UNSURE : OTHER;
    }
    TestPatterns.Trace trace = TestPatterns.trace(patterns, entry.identity().mark(), mark);
    if (trace == TestPatterns.Trace.NONE) {
      return tie == Tie.LABEL && !patterns.isEmpty() ? UNSURE : OTHER;
    }
    if (UnitIdentity.isBlank(mark) && tie != Tie.LABEL) {
      // Any new unit is blank too, so elsewhere it counts only if the test wrote just that.
      return tied || (tie == Tie.NONE && patterns.contains(mark)) ? UNSURE : OTHER;
    }
    boolean sure = trace == TestPatterns.Trace.SURE && tie != Tie.OTHER_LABEL;
    return sure || tie == Tie.LABEL ? SAME : UNSURE;
  }

  private static boolean differs(Bytes then, Bytes now) {
    return !then.isEmpty() && !now.isEmpty() && !then.equals(now);
  }
}
