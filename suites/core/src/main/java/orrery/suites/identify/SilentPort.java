package orrery.suites.identify;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Wiring;
import orrery.suites.unit.UnitSilent;

/** Says what may be wrong when nothing on a serial port answers. */
final class SilentPort {
  private SilentPort() {}

  /** For a search of these speeds, with or without those that only a divisor selects. */
  static RigFailure failure(
      Wiring wiring, SerialLink link, Collection<Integer> speeds, boolean everySpeed) {
    List<Integer> untried =
        speeds.stream().filter(baud -> link.support(baud).isLacking()).sorted().toList();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Nothing on %s answers at %s. Check the power and the cable."
                .formatted(
                    wiring.place(),
                    speeds.size() - untried.size() == 1
                        ? link.baud() + " baud, the port's only speed"
                        : "any speed in the manuals")
            + UnitSilent.otherCauses(link));
    lines.add("The adapter: " + wiring.adapter() + ".");
    if (!untried.isEmpty()) {
      lines.add(
          "It lacks %s baud, so a unit set to one of those needs another port."
              .formatted(untried.stream().map(String::valueOf).collect(Collectors.joining(", "))));
    }
    lines.add(
        "The older LCD2041 and the VFD2041 reply only at TTL levels. If the unit may be locked, or a run on it was cut short, try orrery recover.");
    lines.add("To test a unit that never replies, run with --model and --no-replies.");
    if (!everySpeed) {
      lines.add(
          "For a unit at a non-standard speed, try orrery identify --every-speed with the same rig flags. Then give a run its --baud and --model.");
    }
    return new RigFailure(String.join("\n", lines));
  }
}
