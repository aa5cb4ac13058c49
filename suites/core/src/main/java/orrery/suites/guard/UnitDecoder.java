package orrery.suites.guard;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;

/**
 * The states that a unit's decoder may be in: one for each command table that the unit may have,
 * under each reading of what FE FE does. Only {@link UnitBelief} holds one, and works on a copy.
 */
final class UnitDecoder {
  private static final int TAIL = 4;
  private static final Token DOUBLE_PREFIX = new Token.Unknown(Command.PREFIX);

  private final List<CommandTable> tables;
  // Two for each table. The second of each pair takes the second FE of two for a prefix.
  private final List<Decoder> decoders = new ArrayList<>();
  private boolean inDoubt;
  private boolean maybePrefixed;
  private Bytes unrested = Bytes.EMPTY;

  /** What one run of bytes came to. */
  static final class Result {
    final List<Token> tokens = new ArrayList<>();
    final Set<Token.Call> stored = new LinkedHashSet<>();
    final Set<Command> misheard = new LinkedHashSet<>();
  }

  /** An idle decoder. The first table is the profile's. */
  UnitDecoder(List<CommandTable> tables) {
    this.tables = tables;
    for (CommandTable table : tables) {
      decoders.add(new Decoder(table));
      decoders.add(new Decoder(table));
    }
  }

  private UnitDecoder(UnitDecoder other) {
    tables = other.tables;
    other.decoders.forEach(decoder -> decoders.add(decoder.copy()));
    inDoubt = other.inDoubt;
    maybePrefixed = other.maybePrefixed;
    unrested = other.unrested;
  }

  UnitDecoder copy() {
    return new UnitDecoder(this);
  }

  UnitDecoder idle() {
    return new UnitDecoder(tables);
  }

  UnitDecoder inDoubt() {
    UnitDecoder copy = copy();
    copy.inDoubt = true;
    return copy;
  }

  UnitDecoder rested() {
    UnitDecoder copy = copy();
    copy.unrested = Bytes.EMPTY;
    return copy;
  }

  /** A copy of the decoder that follows the profile. */
  Decoder own() {
    return decoders.get(0).copy();
  }

  boolean isRested() {
    return unrested.isEmpty();
  }

  boolean isIdle() {
    return decoders.get(0).isIdle();
  }

  boolean isInDoubt() {
    return inDoubt;
  }

  Optional<Command> pending() {
    return decoders.get(0).pending();
  }

  /** Takes a byte that is heard as it was sent. Gives the profile's own token, if it ends one. */
  Optional<Token> accept(int value, Result result) {
    if (maybePrefixed && !decoders.get(0).isPrefixed()) {
      result.misheard.addAll(Garbling.harmful(value, tables));
    }
    maybePrefixed = inDoubt && value == Command.PREFIX;
    Optional<Token> own = decoders.get(0).accept(value);
    Optional<Token.Call> meant = lasting(own);
    meant.ifPresent(result.stored::add);
    for (int i = 1; i < decoders.size(); i++) {
      Optional<Token> token = decoders.get(i).accept(value);
      if (i % 2 == 1 && token.isPresent() && DOUBLE_PREFIX.equals(token.get())) {
        decoders.get(i).accept(Command.PREFIX);
      }
      // Where the readings differ, nothing can be believed of the unit afterwards.
      Optional<Token.Call> other = lasting(token);
      if (!other.equals(meant)) {
        other.or(() -> meant).ifPresent(call -> result.misheard.add(call.command()));
      }
    }
    own.ifPresent(result.tokens::add);
    return own;
  }

  private static Optional<Token.Call> lasting(Optional<Token> token) {
    return token.orElse(null) instanceof Token.Call call && call.hazard() != Hazard.VOLATILE
        ? Optional.of(call)
        : Optional.empty();
  }

  /** The commands that are not volatile and whose opcode has gone out, but not all that follows. */
  Set<Command> begun() {
    Set<Command> begun = new LinkedHashSet<>();
    for (Decoder decoder : decoders) {
      decoder.pending().filter(each -> each.hazard() != Hazard.VOLATILE).ifPresent(begun::add);
    }
    return begun;
  }

  /** Works out what bytes at a wrong speed may do, from the present state and without moving. */
  Garbling garble(Bytes bytes, int hostBaud, List<Integer> speeds) {
    boolean prefixed = maybePrefixed || decoders.stream().anyMatch(Decoder::isPrefixed);
    Garbling heard = Garbling.of(unrested.plus(bytes), hostBaud, speeds, tables, prefixed);
    Set<Command> commands = begun();
    commands.addAll(heard.commands());
    return new Garbling(commands, heard.prefixed());
  }

  /** Moves past bytes that may have been garbled, or with {@code surely} that must have been. */
  void garbled(Bytes bytes, Garbling heard, boolean surely) {
    Bytes burst = unrested.plus(bytes);
    unrested = burst.slice(Math.max(0, burst.size() - TAIL), burst.size());
    inDoubt = true;
    maybePrefixed |= heard.prefixed();
    if (surely) {
      decoders.forEach(Decoder::reset);
    }
  }
}
