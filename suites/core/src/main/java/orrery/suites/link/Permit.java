package orrery.suites.link;

import java.util.function.Consumer;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;

/**
 * What the guard lets through for the time being.
 *
 * @param ceiling the worst hazard of a command that is heard as it is sent
 * @param misheard the worst hazard of one that may be heard although none was meant
 * @param beforeStoring sees each command that is not volatile before its last byte goes out, and
 *     with stand-in parameters before its first. It journals it, or throws {@link Refused}
 */
public record Permit(Hazard ceiling, Hazard misheard, Consumer<Token.Call> beforeStoring) {
  /** Nothing that lasts. */
  public static final Permit VOLATILE = new Permit(Hazard.VOLATILE, Hazard.VOLATILE, call -> {});

  /** The commands that put a unit back. */
  public static Permit restoring(Consumer<Token.Call> journal) {
    return new Permit(Hazard.RESTORABLE, Hazard.VOLATILE, journal);
  }
}
