package orrery.suites.bench;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.model.BaudDivisor;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;

/**
 * What some bytes could do to a unit, worked out by decoding them.
 *
 * @param cause the command that sets the hazard, or empty
 * @param calls the commands among them that are not volatile
 * @param speeds where a speed change among them may leave the unit
 * @param addresses where an address change among them may leave it
 * @param strands whether it may end up where only its override jumper can reach it
 */
public record HazardAnalysis(
    Hazard hazard,
    String cause,
    List<Token.Call> calls,
    Set<Setting> changes,
    List<Integer> speeds,
    List<I2cAddress> addresses,
    boolean strands) {
  /** What ends a half-sent command: a blank, which is no opcode and shows nothing. */
  public static final int FILLER = 0x20;

  /** Decodes bytes. A command left half sent counts as it will be once the filler has ended it. */
  public static HazardAnalysis of(Bytes bytes, Profile profile) {
    Hazard worst = Hazard.VOLATILE;
    String cause = "";
    List<Token.Call> calls = new ArrayList<>();
    Set<Setting> changes = EnumSet.noneOf(Setting.class);
    Set<Integer> speeds = new LinkedHashSet<>();
    Set<I2cAddress> addresses = new LinkedHashSet<>();
    boolean strands = false;
    for (Token.Call call : calls(bytes, profile)) {
      Hazard hazard = call.command().hazardWith(call.arguments());
      if (hazard == Hazard.VOLATILE) {
        continue;
      }
      calls.add(call);
      call.command().changes().ifPresent(changes::add);
      if (hazard.exceeds(worst)) {
        worst = hazard;
        cause = call.command().name();
      }
      if (changes(call, Setting.SPEED)) {
        speeds.addAll(speedsAfter(call, profile));
        strands |= speedsAfter(call, profile).isEmpty();
      } else if (changes(call, Setting.ADDRESS)) {
        int address = call.arguments().get(0);
        addresses.add(I2cAddress.ofEightBit(address));
        strands |= address == 0 || address % 2 == 1;
      }
    }
    return new HazardAnalysis(
        worst, cause, calls, changes, List.copyOf(speeds), List.copyOf(addresses), strands);
  }

  /** The speeds that a command may select, likeliest first; none if it selects no listed speed. */
  public static List<Integer> speedsAfter(Token.Call call, Profile profile) {
    if (!changes(call, Setting.SPEED)) {
      return List.of();
    }
    Bytes arguments = call.arguments();
    if (arguments.size() == 2) {
      int divisor = BaudDivisor.decode(arguments.get(0), arguments.get(1));
      BaudDivisor divisors = BaudDivisor.of(profile);
      return divisors.allows(divisor) ? List.of(divisors.baud(divisor)) : List.of();
    }
    return profile.speeds().stream()
        .filter(speed -> speed.code() == arguments.get(0))
        .flatMap(
            speed ->
                IntStream.concat(IntStream.of(speed.baud()), speed.otherBaud().stream()).boxed())
        .toList();
  }

  /** Whether a command changes a setting. */
  public static boolean changes(Token.Call call, Setting setting) {
    return call.command().changes().equals(Optional.of(setting));
  }

  private static List<Token.Call> calls(Bytes bytes, Profile profile) {
    List<Token.Call> calls = decode(bytes, profile, false);
    // What FE FE does is open. Should a unit take the second for a prefix, this is what it would
    // do.
    List<Token.Call> otherwise = decode(bytes, profile, true);
    return calls.equals(otherwise)
        ? calls
        : Stream.concat(calls.stream(), otherwise.stream()).toList();
  }

  private static List<Token.Call> decode(Bytes bytes, Profile profile, boolean secondPrefixCounts) {
    Decoder decoder = new Decoder(profile.commands());
    List<Token.Call> calls = new ArrayList<>();
    for (int i = 0; i < bytes.size() || decoder.pending().isPresent(); i++) {
      Token token = decoder.accept(i < bytes.size() ? bytes.get(i) : FILLER).orElse(null);
      if (token instanceof Token.Call call) {
        calls.add(call);
      } else if (secondPrefixCounts && new Token.Unknown(Command.PREFIX).equals(token)) {
        decoder.accept(Command.PREFIX);
      }
    }
    return calls;
  }
}
