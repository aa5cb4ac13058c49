package orrery.rigs.rig;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import orrery.fixtures.protocol.I2cAddress;

/**
 * What is known of a rig and its unit without asking the unit.
 *
 * @param kind {@code emulator}, {@code serial}, {@code i2c-kernel}, {@code i2c-bit-banged} or
 *     {@code emulator-i2c}
 * @param place the port's lasting name, or the bus and the first address: the key of the journal
 * @param device the real device, the same by whatever link or alias it was named. A system may give
 *     it to another cable later, as it does {@code /dev/ttyUSB0} and {@code /dev/pts/3}
 * @param adapter the adapter's description and latency timer, or empty
 * @param real false only for an emulator in process, on which every hazard may run
 * @param replies false for a unit that is wired so that it cannot answer
 * @param address the unit's address: always known on I²C, and on a serial rig if the rig file says
 * @param lock the unit's data lock level, if the rig file says
 * @param factoryState whether the unit's memory is known to be as it left the factory
 * @param flags the command-line flags that name this rig
 */
public record Wiring(
    String kind,
    String place,
    String device,
    String adapter,
    boolean real,
    boolean replies,
    Optional<I2cAddress> address,
    OptionalInt lock,
    boolean factoryState,
    List<String> flags) {
  /** For a rig whose place is its only name. */
  public Wiring(
      String kind,
      String place,
      String adapter,
      boolean real,
      boolean replies,
      Optional<I2cAddress> address,
      OptionalInt lock,
      boolean factoryState,
      List<String> flags) {
    this(kind, place, place, adapter, real, replies, address, lock, factoryState, flags);
  }

  /** The same link, with what a rig file or the command line says of the unit on it. */
  public Wiring withUnit(
      boolean replies,
      Optional<I2cAddress> address,
      OptionalInt lock,
      boolean factoryState,
      List<String> flags) {
    return new Wiring(
        kind, place, device, adapter, real, replies, address, lock, factoryState, flags);
  }

  /** The same rig under {@code --no-replies}. */
  public Wiring withoutReplies() {
    return withUnit(
        false,
        address,
        lock,
        factoryState,
        Stream.concat(flags.stream(), Stream.of("--no-replies")).distinct().toList());
  }
}
