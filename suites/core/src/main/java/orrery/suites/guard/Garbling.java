package orrery.suites.guard;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Uart;

/**
 * What a unit may make of bytes that come at the wrong speed. UARTs differ in what they do with a
 * bad stop bit, so a command counts as heard if its opcode comes anywhere after a prefix.
 *
 * @param commands those that are not volatile and may be heard
 * @param prefixed whether a prefix may have been heard, so that the next byte may be an opcode
 */
public record Garbling(Set<Command> commands, boolean prefixed) {
  /** The type query. Alone on a resting line, it is harmless at every speed. */
  public static final Bytes PROBE = Bytes.of(Command.PREFIX, 0x37);

  /** A byte of which a run of any length is harmless at every speed. */
  public static final int FILLER = 0xFF;

  /** The lowest speed that a unit can be set to. */
  public static final int SLOWEST = 977;

  /** The highest. */
  public static final int FASTEST = 153_846;

  /** Speeds so close together that they stand for every speed that a unit can have. */
  static final List<Integer> EVERY_SPEED =
      DoubleStream.iterate(SLOWEST, baud -> baud <= FASTEST, baud -> baud * 1.01)
          .mapToObj(baud -> (int) baud)
          .toList();

  /** Whether bytes need no reckoning: the probe, filler, or one 0x00, each on a resting line. */
  public static boolean isAlwaysHarmless(Bytes burst) {
    return burst.equals(PROBE)
        || burst.equals(Bytes.of(0))
        || burst.stream().allMatch(value -> value == FILLER);
  }

  /** For bytes that may come back to back or with gaps, to a unit at one of these speeds. */
  static Garbling of(
      Bytes burst,
      int hostBaud,
      List<Integer> speeds,
      List<CommandTable> tables,
      boolean prefixed) {
    if (isAlwaysHarmless(burst)) {
      return new Garbling(Set.of(), true);
    }
    Garbling all = new Garbling(Set.of(), prefixed);
    for (int speed : speeds) {
      for (int baud : tolerated(speed, hostBaud)) {
        all = all.and(scan(Uart.resample(burst, hostBaud, baud), tables, prefixed));
        all = all.and(scan(apart(burst, hostBaud, baud), tables, prefixed));
      }
    }
    return all;
  }

  /** Whether a unit at another speed stays unharmed if the line rests after each of these bytes. */
  public static boolean isHarmlessApart(Bytes bytes, int hostBaud, int unitBaud, Profile profile) {
    return Uart.agree(unitBaud, hostBaud)
        || tolerated(unitBaud, hostBaud).stream()
            .map(baud -> scan(apart(bytes, hostBaud, baud), List.of(profile.commands()), false))
            .allMatch(heard -> heard.commands().isEmpty());
  }

  private Garbling and(Garbling other) {
    Set<Command> both = new LinkedHashSet<>(commands);
    both.addAll(other.commands);
    return new Garbling(both, prefixed || other.prefixed);
  }

  private static List<Integer> tolerated(int speed, int hostBaud) {
    return DoubleStream.of(1, 1 - Uart.TOLERANCE, 1 + Uart.TOLERANCE)
        .mapToObj(off -> (int) (speed * off))
        .filter(baud -> !Uart.agree(baud, hostBaud))
        .toList();
  }

  private static Bytes apart(Bytes sent, int hostBaud, int unitBaud) {
    Map<Integer, Bytes> each = new HashMap<>();
    return Bytes.join(
        sent.stream()
            .mapToObj(
                value ->
                    each.computeIfAbsent(
                        value, key -> Uart.resample(Bytes.of(key), hostBaud, unitBaud)))
            .toList());
  }

  private static Garbling scan(Bytes heard, List<CommandTable> tables, boolean prefixedBefore) {
    BitSet opcodes = new BitSet();
    boolean prefixed = prefixedBefore;
    for (int i = 0; i < heard.size(); i++) {
      if (prefixed) {
        opcodes.set(heard.get(i));
      }
      prefixed |= heard.get(i) == Command.PREFIX;
    }
    Set<Command> commands = new LinkedHashSet<>();
    opcodes.stream().forEach(opcode -> commands.addAll(harmful(opcode, tables)));
    return new Garbling(commands, prefixed);
  }

  /** The commands with this opcode that are not volatile. */
  static List<Command> harmful(int opcode, List<CommandTable> tables) {
    return tables.stream()
        .flatMap(table -> table.withOpcode(opcode).stream())
        .filter(command -> command.hazard() != Hazard.VOLATILE)
        .toList();
  }
}
