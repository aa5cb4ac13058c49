package orrery.suites.measure.baud;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import orrery.fixtures.model.BaudDivisor;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.Case;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/** Checks speeds set by divisor, and the 3% by which the host may differ from them. */
public final class DivisorCases {
  private static final String COMMAND = "set-baud-divisor";

  // The manual's example (LCD2041 Technical Manual 2.1, §4.4).
  private static final int EXAMPLE = 147;

  // Near 1200 baud, which every port has. A unit that drops the high byte lands on 19,200.
  private static final int WITH_HIGH_BYTE = 0x0667;

  // Inside 3%, with room for the error of an adapter's own divisor.
  private static final double OFF_BY = 0.025;

  private DivisorCases() {}

  public static List<Case> cases(Profile profile) {
    if (!profile.commands().has(COMMAND)) {
      return List.of();
    }
    List<Case> cases = new ArrayList<>();
    int least = profile.defaults().getOrDefault("divisor-min", EXAMPLE);
    int greatest = profile.defaults().getOrDefault("divisor-max", EXAMPLE);
    for (int divisor : new TreeSet<>(List.of(least, EXAMPLE, WITH_HIGH_BYTE, greatest))) {
      cases.add(
          Procedure.onCable(
              "baud/divisor-" + divisor,
              List.of("speed.divisor"),
              BaudDivisor.command(profile, divisor).plus(SpeedCodeCases.sample(profile)),
              cable -> check(cable, divisor)));
    }
    cases.add(
        Procedure.onCable(
            "baud/tolerance",
            List.of("speed.tolerance"),
            BaudDivisor.command(profile, EXAMPLE).plus(SpeedCodeCases.sample(profile)),
            DivisorCases::tolerance));
    return cases;
  }

  private static void check(TimedSerial cable, int divisor) {
    Profile profile = cable.bench.profile();
    SpeedChange change = new SpeedChange(cable);
    int first = cable.link.baud();
    Bytes back = change.command(first);
    int exact = BaudDivisor.of(profile).baud(divisor);
    int baud =
        profile.speeds().stream()
            .map(Speed::baud)
            .filter(listed -> Math.abs(listed - exact) < OFF_BY * exact)
            .findFirst()
            .orElse(exact);
    Bytes command = BaudDivisor.command(profile, divisor);
    cable.bench.aboutToStore(command);
    change.require(baud);
    if (Uart.agree(first, baud)) {
      int other = change.another();
      if (!change.judge("go to another speed first", change.command(other), other)) {
        return;
      }
    }
    if (change.judgeMove("send " + command, command, baud)) {
      change.judge("send the old speed's code", back, first);
    }
  }

  private static void tolerance(TimedSerial cable) {
    Profile profile = cable.bench.profile();
    SpeedChange change = new SpeedChange(cable);
    int first = cable.link.baud();
    Bytes back = change.command(first);
    int exact = BaudDivisor.of(profile).baud(EXAMPLE);
    List<Integer> near = List.of((int) (exact * (1 - OFF_BY)), (int) (exact * (1 + OFF_BY)));
    cable.bench.aboutToStore(BaudDivisor.command(profile, EXAMPLE));
    change.require(exact);
    near.forEach(change::require);
    if (!change.judgeMove("set a speed by divisor", BaudDivisor.command(profile, EXAMPLE), exact)) {
      return;
    }
    for (int baud : near) {
      cable.judge(
          change.answersAt(baud), "ask at " + baud + " baud, 2.5% off", "an answer", "no answer");
    }
    if (change.answersAt(exact)) {
      int far = (int) (exact * 1.1);
      if (change.hostHas(far)) {
        cable.record(
            "ask at " + far + " baud, 10% off", change.isDeafAt(far) ? "no answer" : "an answer");
      }
      change.to(back, first);
    }
  }
}
