package orrery.suites.unit;

import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Rig;
import orrery.suites.link.UnitLink;

/**
 * The three ways to a unit on one rig: its link, asking where the host is, and looking elsewhere.
 */
public record UnitAccess(UnitLink link, UnitContact contact, UnitSearch search) {
  /** Nothing is sent yet. {@code progress} is told how a search for a lost unit is going. */
  public static UnitAccess of(Rig rig, Profile profile, Consumer<String> progress) {
    UnitLink link = new UnitLink(rig, profile);
    UnitContact contact = new UnitContact(link);
    return new UnitAccess(link, contact, new UnitSearch(link, contact, progress));
  }

  /** Checks a unit that has just been heard. Empty if it has fallen silent since. */
  public Optional<UnitProof> prove() {
    Bytes type = contact.askInsistently();
    return type.isEmpty() ? Optional.empty() : Optional.of(UnitProof.of(link, contact, type));
  }
}
