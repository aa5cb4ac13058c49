package orrery.suites.unit;

import java.util.List;
import orrery.rigs.rig.Link;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;

/** The link works, but the unit does not answer on it. A loose cable looks the same. */
public class UnitSilent extends RigFailure {
  private static final long serialVersionUID = 1L;

  public UnitSilent(String message) {
    super(message);
  }

  /** Sentences to add about what else looks the same on this link, each after a blank; or empty. */
  public static String otherCauses(Link link) {
    if (!(link instanceof SerialLink port)) {
      return "";
    }
    List<String> others = port.otherUsers();
    return (port.delays().network().isPresent()
            ? " It may also be the network or the port's server."
            : "")
        + (others.isEmpty()
            ? ""
            : " The port is also open in %s, which may be taking the replies."
                .formatted(String.join(", ", others)));
  }
}
