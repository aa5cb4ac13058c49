package orrery.suites.guard;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;

/**
 * What a unit would make of some bytes. It ends with a speed command, if there is one, because the
 * bytes behind that meet another unit.
 *
 * @param length how many of the bytes it covers
 * @param tokens what the bytes mean by the profile, whether or not the unit hears them so
 * @param stored the commands that it hears as they were sent, and that are not volatile
 * @param begun commands that are not volatile and that the bytes leave half sent
 * @param misheard commands that are not volatile and that it may hear although none was meant: at a
 *     wrong speed, out of step, or by another generation's table
 * @param after what is believed once the bytes have gone
 */
public record Hearing(
    int length,
    List<Token> tokens,
    Set<Token.Call> stored,
    Set<Command> begun,
    Set<Command> misheard,
    UnitBelief after) {
  /** The worst that may be misheard. Nothing can put it back, since its parameters are unknown. */
  public Optional<Command> worstMisheard() {
    return misheard.stream().max(Comparator.comparing(Command::hazard));
  }
}
