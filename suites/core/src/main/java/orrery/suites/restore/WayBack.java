package orrery.suites.restore;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.SpeedSupport;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.guard.LockBelief;
import orrery.suites.guard.Risk;
import orrery.suites.guard.SpeedCodes;

/**
 * Rates a stored command by whether this rig is shown to be able to undo it.
 *
 * @param port whether the port has a speed
 * @param home the speed that the unit must come back to
 * @param lockKnown whether the unit's lock level, which cannot be read, has been stated
 * @param seemsLocked whether the unit behaves as if its owner had locked it
 * @param canOverride whether the rig can restart the unit with its override jumper
 */
public record WayBack(
    Profile profile,
    IntFunction<SpeedSupport> port,
    int home,
    boolean lockKnown,
    boolean seemsLocked,
    boolean canOverride) {
  // Inside the manual's 3%, with room for the error of an adapter's own divisor.
  private static final double NEAR = 0.025;
  private static final List<Integer> CLASSIC =
      List.of(1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200);

  /** For a plan that is made with no rig: a bare cable whose port has every speed. */
  public static WayBack onCable(Profile profile, int baud) {
    return new WayBack(profile, speed -> SpeedSupport.SHOWN, baud, false, false, false);
  }

  /** The risks of a case: one for each hazard above {@code volatile} that it has, worst first. */
  public List<Risk> risks(HazardAnalysis analysis) {
    Map<Hazard, Risk> risks = new TreeMap<>(Comparator.reverseOrder());
    Stream.concat(
            analysis.calls().stream().map(call -> analysis.exact() ? risk(call) : riskOfAny(call)),
            Stream.of(analysis.misheard(), stranding(analysis.strands())))
        .filter(risk -> risk.hazard() != Hazard.VOLATILE)
        .forEach(risk -> risks.putIfAbsent(risk.hazard(), risk));
    return List.copyOf(risks.values());
  }

  /** The risk of one command with its parameters. */
  public Risk risk(Token.Call call) {
    String doubt = "";
    if (call.changes(Setting.SPEED) && home > 0) {
      doubt = speedDoubt(call);
    } else if (call.changes(Setting.ADDRESS)) {
      int address = call.arguments().get(0);
      doubt =
          address == 0 || address % 2 == 1
              ? "0x" + Bytes.of(address) + " is no address to write to"
              : "";
    }
    return riskOfAny(call).worse(stranding(doubt));
  }

  /** Whether the host is shown to be able to talk to a unit at this speed. */
  public boolean reaches(int baud) {
    return CLASSIC.stream()
            .anyMatch(speed -> Math.abs(speed - baud) < NEAR * baud && port.apply(speed).isShown())
        || port.apply(baud).isShown();
  }

  private Risk riskOfAny(Token.Call call) {
    String name = call.command().name();
    if (call.changes(Setting.LOCK)
        && !lockKnown
        && (seemsLocked || LockBelief.saves(call.command()))) {
      return new Risk(
          Hazard.PERMANENT,
          name + " overwrites a lock level that cannot be read, and no rig file states it");
    }
    return new Risk(call.hazard(), name);
  }

  private Risk stranding(String doubt) {
    return doubt.isEmpty() || canOverride ? Risk.NONE : new Risk(Hazard.STRANDING, doubt);
  }

  private String speedDoubt(Token.Call call) {
    List<Integer> readings = SpeedCodes.readings(call, profile);
    if (readings.isEmpty()) {
      return call.bytes() + " selects no speed that the manual lists";
    }
    for (int baud : readings) {
      if (!reaches(baud)) {
        return "%s %s select %s baud, and %s"
            .formatted(
                call.bytes(),
                readings.size() > 1 ? "may" : "would",
                baud,
                port.apply(baud).reason());
      }
    }
    boolean coded =
        profile.speeds().stream()
            .anyMatch(speed -> SpeedCodes.readings(speed).anyMatch(baud -> Uart.agree(baud, home)));
    return coded || SpeedCodes.divisor(profile, home).isPresent()
        ? ""
        : "no command leads back to " + home + " baud";
  }
}
