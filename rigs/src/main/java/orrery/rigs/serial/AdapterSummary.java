package orrery.rigs.serial;

import java.util.List;
import java.util.stream.Collectors;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;

/** Says which of a model's speeds a port does not have. */
public final class AdapterSummary {
  private AdapterSummary() {}

  /** Such as "lacks 76800 baud", or empty if all are shown. It tries each, and sends nothing. */
  public static String missingSpeeds(SerialLink link, Profile model) {
    List<Integer> speeds = model.speeds().stream().map(Speed::baud).distinct().sorted().toList();
    String lacking = those(link, speeds, SpeedSupport.Kind.LACKING);
    String unproven = those(link, speeds, SpeedSupport.Kind.UNPROVEN);
    return (lacking.isEmpty() ? "" : "lacks " + lacking + " baud")
        + (lacking.isEmpty() || unproven.isEmpty() ? "" : "; ")
        + (unproven.isEmpty() ? "" : "cannot show that it has " + unproven + " baud");
  }

  private static String those(SerialLink link, List<Integer> speeds, SpeedSupport.Kind kind) {
    return speeds.stream()
        .filter(baud -> link.support(baud).kind() == kind)
        .map(String::valueOf)
        .collect(Collectors.joining(", "));
  }
}
