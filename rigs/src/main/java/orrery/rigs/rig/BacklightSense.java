package orrery.rigs.rig;

import java.util.Optional;
import java.util.OptionalInt;

/** Sees the backlight, or whether a VFD glows. */
public interface BacklightSense {
  /** Whether it is on; nothing if no instrument could tell. */
  Optional<Boolean> isOn();

  /** As {@link #isOn}, while the screen holds text: to a camera, a blank VFD looks switched off. */
  default Optional<Boolean> isOnBehindText() {
    return isOn();
  }

  /**
   * Whether the light was seen to stay as it is whatever the unit was told. That leaves open
   * whether it is on or dead, but it cannot have been switched off.
   */
  default boolean neverChanges() {
    return false;
  }

  /** Asks the operator whether it is on, once; nothing if nobody can tell. */
  default Optional<Boolean> ask() {
    return Optional.empty();
  }

  /** Its level from 0 (dark) to 255, if this sense can tell it exactly. */
  default OptionalInt brightness() {
    return OptionalInt.empty();
  }
}
