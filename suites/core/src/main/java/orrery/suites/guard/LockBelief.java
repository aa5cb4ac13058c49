package orrery.suites.guard;

import java.util.OptionalInt;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;

/**
 * What is believed of a unit's data lock, which no command reads back. Empty means unknown.
 *
 * @param now the level in force
 * @param atPowerUp the level that it would start with
 */
public record LockBelief(OptionalInt now, OptionalInt atPowerUp) {
  /** Nothing is known. */
  public static final LockBelief UNKNOWN = new LockBelief(OptionalInt.empty(), OptionalInt.empty());

  // LCD2041 Technical Manual 2.1, §9.3.
  private static final int SPEED = 0x08;
  private static final int COMMANDS = 0x40;
  private static final int LETS_QUERIES_THROUGH = 0x98;

  public static LockBelief of(int level) {
    return new LockBelief(OptionalInt.of(level), OptionalInt.of(level));
  }

  /** Whether a command stores a lock level for good. */
  public static boolean saves(Command command) {
    return command.name().equals("save-lock");
  }

  /** Whether a command sets the lock that stops all other commands. */
  public static boolean silences(Token.Call call) {
    return call.changes(Setting.LOCK) && (level(call) & COMMANDS) != 0;
  }

  public boolean is(int level) {
    return now.equals(OptionalInt.of(level));
  }

  /** Whether queries may go unanswered. What the reserved bits do is open. */
  public boolean maySilence() {
    return (now.orElse(COMMANDS) & ~LETS_QUERIES_THROUGH) != 0;
  }

  boolean holdsSpeed() {
    return (now.orElse(0) & (SPEED | COMMANDS)) != 0;
  }

  LockBelief after(Token.Call call) {
    int level = level(call);
    boolean keyed = call.bytes().equals(call.command().with(level));
    if (!keyed) {
      return UNKNOWN;
    }
    // Whether set-lock outlasts power-off is open.
    return saves(call.command()) || atPowerUp.equals(OptionalInt.of(level))
        ? of(level)
        : new LockBelief(OptionalInt.of(level), OptionalInt.empty());
  }

  LockBelief restarted(boolean overridden) {
    return new LockBelief(overridden ? OptionalInt.of(0) : atPowerUp, atPowerUp);
  }

  private static int level(Token.Call call) {
    return call.arguments().get(call.arguments().size() - 1);
  }
}
