package orrery.suites.keeping;

import java.time.Duration;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.suites.wire.Wire;

/**
 * What a unit says about itself. Each is no bytes where it cannot or does not answer.
 *
 * @param mark its serial number or its customer data: what may tell it from another of its kind
 */
public record Identity(Bytes type, Bytes version, Bytes mark) {
  public static final Identity UNKNOWN = new Identity(Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY);
  private static final int TRIES = 2;

  /** Asks a unit whose type has been heard for the rest. */
  public static Identity read(Wire wire, Bytes type) {
    return new Identity(
        type,
        answer(wire, "read-version"),
        markQuery(wire.profile()).map(query -> answer(wire, query)).orElse(Bytes.EMPTY));
  }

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

  /** A query's whole reply, or no bytes. A second try shows in the transcript. */
  static Bytes answer(Wire wire, String query) {
    int length = wire.profile().commands().named(query).map(Command::reply).orElse(0);
    for (int tries = 0; length > 0 && tries < TRIES; tries++) {
      wire.drain(Duration.ZERO);
      Bytes reply = wire.ask(query, Wire.AMPLE);
      if (reply.size() == length) {
        return reply;
      }
      wire.note("no whole answer to " + query);
    }
    return Bytes.EMPTY;
  }
}
