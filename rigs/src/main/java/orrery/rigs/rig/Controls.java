package orrery.rigs.rig;

import java.util.Map;
import java.util.Optional;

/**
 * What a rig can do to a unit besides sending bytes.
 *
 * @param keys by key code
 * @param freshUnit swaps the unit for one straight from the factory, as only an emulator can
 */
public record Controls(
    Optional<Switch> power,
    Optional<Switch> override,
    Optional<Switch> memoryLock,
    Map<Character, Switch> keys,
    Optional<Runnable> freshUnit) {
  public static final Controls NONE =
      new Controls(
          Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), Optional.empty());
}
