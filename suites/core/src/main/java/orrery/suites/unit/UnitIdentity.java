package orrery.suites.unit;

import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;

/**
 * What a unit says about itself. Each is no bytes where it cannot or does not answer.
 *
 * @param mark its serial number or its customer data: what may tell it from another of its kind
 */
public record UnitIdentity(Bytes type, Bytes version, Bytes mark) {
  public static final UnitIdentity UNKNOWN =
      new UnitIdentity(Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY);

  /** The query that reads a model's mark. */
  public static Optional<String> markQuery(Profile profile) {
    return Stream.of("read-serial-number", "read-customer-data")
        .filter(profile.commands()::has)
        .findFirst();
  }

  /** Whether a mark is one that many units have as they leave the factory. */
  public static boolean isBlank(Bytes mark) {
    return mark.isEmpty()
        || IntStream.of(0x00, 0xFF, 0x20)
            .anyMatch(blank -> mark.stream().allMatch(value -> value == blank));
  }

  /** The same unit with other customer data, or with a serial number. */
  public UnitIdentity withMark(Bytes other) {
    return new UnitIdentity(type, version, other);
  }
}
