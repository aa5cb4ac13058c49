package orrery.rigs.rig;

import java.util.Optional;

/** Sees the general purpose outputs. */
public interface GpoSense {
  /** Whether output {@code number}, from 1, is on; nothing if no instrument is on it. */
  Optional<Boolean> isOn(int number);

  /** Asks the operator the same, once; nothing if nobody can tell. */
  default Optional<Boolean> ask(int number) {
    return Optional.empty();
  }
}
