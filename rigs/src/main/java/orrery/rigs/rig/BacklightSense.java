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

  /** Asks the operator whether it is on, once; nothing if nobody can tell. */
  default Optional<Boolean> ask() {
    return Optional.empty();
  }

  /** Its level from 0 (dark) to 255, if this sense can tell it exactly. */
  default OptionalInt brightness() {
    return OptionalInt.empty();
  }

  /** Whether a person answers, who is then asked once and is named in the record. */
  default boolean isPerson() {
    return false;
  }
}
