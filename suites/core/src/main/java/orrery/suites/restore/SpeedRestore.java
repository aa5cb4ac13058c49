package orrery.suites.restore;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.guard.SpeedBelief;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.link.UnitLink;
import orrery.suites.unit.LaterGeneration;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitContact;

/**
 * Brings a unit that answers back to a speed: by the manual's code, or else by what else is known.
 */
final class SpeedRestore {
  private final UnitAccess unit;
  private final UnitLink link;
  private final Profile profile;
  private final int home;
  private final WayBack port;
  private final List<Token.Call> tried = new ArrayList<>();
  private String trouble = "";

  SpeedRestore(UnitAccess unit, int home) {
    this.unit = unit;
    this.link = unit.link();
    this.profile = link.profile();
    this.home = home;
    this.port =
        new WayBack(profile, link.serial().orElseThrow()::support, home, true, false, false);
  }

  /** What the manual's own command did wrongly on the way, or empty. */
  String trouble() {
    return trouble;
  }

  /** Whether the speed has a code whose meaning is settled. */
  boolean hasSettledCode() {
    return profile.speeds().stream()
        .anyMatch(speed -> speed.otherBaud().isEmpty() && Uart.agree(speed.baud(), home));
  }

  /** Whether this is the manual's code for the speed, and the unit has been heard after it. */
  boolean wasSetBy(Bytes command) {
    return codes(profile.speeds())
        .anyMatch(
            code ->
                code.bytes().equals(command) && link.belief().speed().landings().containsKey(code));
  }

  /** Uses a later generation's table, and nothing else. True if the unit then answers at home. */
  boolean byLaterCode() {
    return codes(LaterGeneration.speeds(profile)).findFirst().map(this::send).orElse(false);
  }

  /** True if the unit answers at home. If not, the host is where the unit was last heard. */
  boolean run() {
    for (Optional<Token.Call> way = nextWay(); way.isPresent(); way = nextWay()) {
      if (send(way.get())) {
        return true;
      }
      if (link.belief().speed().needsProof()) {
        return false;
      }
    }
    return false;
  }

  private boolean send(Token.Call way) {
    int from = link.baud();
    link.send(way.bytes());
    // A second try leaves more quiet after the command, in case the host changed too soon.
    link.rig().clock().sleep(tried.contains(way) ? UnitLink.AMPLE : Duration.ZERO);
    tried.add(way);
    link.baud(home);
    link.pace();
    link.rig().clock().sleep(profile.time(AssumedTime.BAUD_RECOVERY));
    List<Integer> readings = SpeedCodes.readings(way, profile);
    List<Integer> likely = Stream.concat(Stream.of(home, from), readings.stream()).toList();
    boolean found =
        unit.contact().awaitAnswer(UnitContact.COMING_UP) || unit.search().anywhere(likely);
    if (found && Uart.agree(link.baud(), home)) {
      return link.baud(home);
    }
    if (trouble.isEmpty()
        && readings.stream().noneMatch(baud -> found && Uart.agree(baud, link.baud()))) {
      trouble =
          "%s should select %s baud, but the unit %s"
              .formatted(
                  way.bytes(),
                  home,
                  found ? "was then at " + link.baud() + " baud" : "then answered at no speed");
    }
    return false;
  }

  private Optional<Token.Call> nextWay() {
    Map<Token.Call, SpeedBelief.Landing> seen = link.belief().speed().landings();
    List<Token.Call> manuals = codes(profile.speeds()).toList();
    for (Token.Call code : manuals) {
      SpeedBelief.Landing landing = seen.get(code);
      boolean ledElsewhere = landing != null && landing.moved() && !Uart.agree(landing.to(), home);
      if (ledElsewhere && landing != null && landing.missed() && trouble.isEmpty()) {
        trouble =
            "%s should select %s baud, but it selects %s"
                .formatted(code.bytes(), home, landing.to());
      }
      if (!ledElsewhere && Collections.frequency(tried, code) < 2 && isSafe(code)) {
        return Optional.of(code);
      }
    }
    return Stream.of(
            seen.values().stream()
                .filter(landing -> Uart.agree(landing.to(), home) && landing.moved())
                .map(SpeedBelief.Landing::command),
            SpeedCodes.divisor(profile, home).stream(),
            codesOfTheTableThatFits(link.belief().speed().misses()))
        .flatMap(ways -> ways)
        .filter(way -> !tried.contains(way))
        .findFirst();
  }

  /** Codes that are worth a try because of where others have been seen to lead. */
  private Stream<Token.Call> codesOfTheTableThatFits(List<SpeedBelief.Landing> all) {
    List<SpeedBelief.Landing> misses =
        all.stream().filter(miss -> miss.moved() && !SpeedCodes.isDivisor(miss.command())).toList();
    if (misses.isEmpty()) {
      return Stream.empty();
    }
    int code = SpeedCodes.formulaCode(home);
    if (misses.stream().allMatch(miss -> isNear(SpeedCodes.byFormula(code(miss)), miss.to()))) {
      return Uart.agree(SpeedCodes.byFormula(code), home)
          ? Stream.of(SpeedCodes.code(profile, code))
          : Stream.empty();
    }
    List<Speed> later = LaterGeneration.speeds(profile);
    if (misses.stream()
        .allMatch(
            miss ->
                later.stream()
                    .anyMatch(
                        speed -> speed.code() == code(miss) && isNear(speed.baud(), miss.to())))) {
      return codes(later);
    }
    // Its codes lead to the table's speeds, but in another order.
    boolean shuffled =
        misses.stream()
            .allMatch(
                miss ->
                    profile.speeds().stream()
                        .anyMatch(speed -> Uart.agree(speed.baud(), miss.to())));
    return SpeedCodes.safestFirst(profile).stream()
        .map(speed -> SpeedCodes.code(profile, speed.code()))
        .filter(
            other ->
                shuffled && isSafe(other) && !link.belief().speed().landings().containsKey(other));
  }

  private Stream<Token.Call> codes(List<Speed> table) {
    return table.stream()
        .filter(speed -> SpeedCodes.readings(speed).anyMatch(baud -> Uart.agree(baud, home)))
        .map(speed -> SpeedCodes.code(profile, speed.code()));
  }

  private boolean isSafe(Token.Call code) {
    return SpeedCodes.readings(code, profile).stream()
        .allMatch(baud -> Uart.agree(baud, home) || port.reaches(baud));
  }

  // A search finds a unit only to within the tolerance of both ends.
  private static boolean isNear(int baud, int found) {
    return Math.abs(baud - found) <= 2 * Uart.TOLERANCE * baud;
  }

  private static int code(SpeedBelief.Landing landing) {
    return landing.command().arguments().get(0);
  }
}
