package orrery.suites.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.suites.keeping.Identity;

/**
 * What an unknown unit turned out to be.
 *
 * @param baud its speed, or 0 on I²C
 * @param profile the model that it matches
 * @param remark what is uncertain about it, or empty
 */
public record Identification(
    String place,
    int baud,
    Optional<I2cAddress> address,
    Identity identity,
    Optional<Profile> profile,
    String remark) {
  /** One sentence. */
  public String summary() {
    String where = address.map(each -> "address " + each).orElse(baud + " baud");
    return "The unit answers as "
        + profile.map(Profile::id).orElse("an unknown model")
        + " at "
        + where
        + ".";
  }

  /** A line for each fact. */
  public String describe() {
    List<String> lines = new ArrayList<>();
    lines.add("place    " + place);
    lines.add(address.map(each -> "address  " + each).orElse("speed    " + baud + " baud"));
    lines.add("type     " + hex(identity.type()));
    lines.add("version  " + hex(identity.version()));
    if (!identity.mark().isEmpty()) {
      lines.add((identity.mark().size() == 2 ? "serial   " : "data     ") + identity.mark());
    }
    lines.add(
        "model    "
            + profile.map(each -> each.id() + " (" + each.manual() + ")").orElse("unknown"));
    if (!remark.isEmpty()) {
      lines.add(remark);
    }
    return String.join("\n", lines);
  }

  private static String hex(Bytes bytes) {
    return bytes.isEmpty() ? "no answer" : "0x" + bytes;
  }
}
