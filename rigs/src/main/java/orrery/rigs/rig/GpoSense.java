package orrery.rigs.rig;

import java.util.Optional;

/** Sees the general purpose outputs. */
public interface GpoSense {
  /** Whether output {@code number}, from 1, is on; nothing if that one is not wired. */
  Optional<Boolean> isOn(int number);

  /** Whether a person answers, who is then asked once and is named in the record. */
  default boolean isPerson() {
    return false;
  }
}
