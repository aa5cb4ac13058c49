package orrery.suites.guard;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.model.BaudDivisor;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.SpeedSupport;

/** What the speed commands of a profile mean. */
public final class SpeedCodes {
  // What most codes of the later tables fit: 16 MHz / (16 (code + 1)).
  private static final int CODE_CLOCK = 1_000_000;

  private SpeedCodes() {}

  /** The speeds that a command may select, likeliest first; none if it selects no listed speed. */
  public static List<Integer> readings(Token.Call call, Profile profile) {
    if (!call.changes(Setting.SPEED)) {
      return List.of();
    }
    Bytes arguments = call.arguments();
    if (isDivisor(call)) {
      int divisor = BaudDivisor.decode(arguments.get(0), arguments.get(1));
      BaudDivisor divisors = BaudDivisor.of(profile);
      return divisors.allows(divisor) ? List.of(divisors.baud(divisor)) : List.of();
    }
    return profile.speeds().stream()
        .filter(speed -> speed.code() == arguments.get(0))
        .flatMap(SpeedCodes::readings)
        .toList();
  }

  /** The manual's speed for a code, and then the other reading of an open one. */
  public static Stream<Integer> readings(Speed speed) {
    return Stream.concat(Stream.of(speed.baud()), speed.otherBaud().stream().boxed());
  }

  public static boolean isDivisor(Token.Call call) {
    return call.changes(Setting.SPEED) && call.arguments().size() == 2;
  }

  /** The command that sends a code. */
  public static Token.Call code(Profile profile, int code) {
    return new Token.Call(profile.commands().named("set-baud").orElseThrow(), Bytes.of(code));
  }

  /** The divisor command that comes within the tolerance of a speed, if the model has one. */
  public static Optional<Token.Call> divisor(Profile profile, int baud) {
    BaudDivisor divisors = BaudDivisor.of(profile);
    int nearest = divisors.nearest(baud);
    return profile
        .commands()
        .named("set-baud-divisor")
        .filter(command -> Uart.agree(divisors.baud(nearest), baud))
        .map(command -> new Token.Call(command, Bytes.of(nearest & 0xFF, nearest >> 8)));
  }

  /** Where a code leads on firmware that loads it straight into its UART. */
  public static int byFormula(int code) {
    return CODE_CLOCK / (code + 1);
  }

  /** The code that leads nearest to a speed on such firmware. */
  public static int formulaCode(int baud) {
    return Math.max(0, Math.min(0xFF, Math.round((float) CODE_CLOCK / baud) - 1));
  }

  /**
   * The codes in the order in which to try them: first those whose every reading is a speed that
   * all ports have, and among these the nearest to the factory speed, since a code that is a little
   * off then still leads to a speed in the middle of a port's range.
   */
  public static List<Speed> safestFirst(Profile profile) {
    return profile.speeds().stream()
        .sorted(
            Comparator.comparing((Speed speed) -> speed.otherBaud().isPresent())
                .thenComparing(speed -> !SpeedSupport.isClassic(speed.baud()))
                .thenComparing(speed -> Math.abs(Math.log((double) speed.baud() / profile.baud()))))
        .toList();
  }
}
