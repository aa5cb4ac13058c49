package orrery.suites.line.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A station's lot and operator, and what each of its slots last tested. */
public final class StationMemory {
  private static final String SLOTS = "slots";
  private static final String CHECKS = "checks";

  private final Path folder;

  /**
   * An attempt on a reference unit.
   *
   * @param madeUs by this computer's clock, whereas the attempt's {@link EventTime} may be later
   */
  public record ReferenceCheck(Attempt attempt, long madeUs) {}

  /** The lot under test and who tests it. Either may be empty. */
  public record Shift(String lot, String operator) {
    /** This, for whatever the other leaves empty. */
    public Shift under(Shift other) {
      return new Shift(
          other.lot.isBlank() ? lot : other.lot,
          other.operator.isBlank() ? operator : other.operator);
    }

    public Attempt.Origin at(String station, String slot) {
      return new Attempt.Origin(station, slot, operator, lot);
    }
  }

  StationMemory(Path folder) {
    this.folder = folder;
  }

  public Shift shift() {
    return StoredJson.read(folder.resolve("shift.json"), Shift.class).orElse(new Shift("", ""));
  }

  public void shift(Shift shift) {
    StoredJson.write(folder.resolve("shift.json"), shift);
  }

  /** The slot's latest attempt on any unit. */
  public Optional<Attempt> latest(String slot) {
    return StoredJson.read(file(SLOTS, slot), Attempt.class);
  }

  /** The latest attempt on that kind of reference unit in a slot, as it is wired for a model. */
  public Optional<ReferenceCheck> check(
      String slot, String wiring, String model, AttemptDetails.Reference kind) {
    return StoredJson.read(
        file(CHECKS, slot, StoredJson.fileName(wiring), model, kind.name()), ReferenceCheck.class);
  }

  /** Every attempt that is remembered here. */
  List<Attempt> attempts() {
    return Stream.concat(
            all(SLOTS, Attempt.class),
            all(CHECKS, ReferenceCheck.class).map(ReferenceCheck::attempt))
        .toList();
  }

  void note(Attempt attempt, String wiringHash) {
    String slot = attempt.origin().slot();
    AttemptDetails.Reference kind = attempt.details().reference();
    if (kind != AttemptDetails.Reference.NONE) {
      long madeUs = Math.min(attempt.startedUs(), Attempt.micros(Instant.now()));
      // A failed check must close the slot even after a power cut.
      StoredJson.write(
          file(CHECKS, slot, wiringHash, attempt.model(), kind.name()),
          new ReferenceCheck(attempt, madeUs));
    }
    StoredJson.writeUnsynced(file(SLOTS, slot), attempt);
  }

  private <T> Stream<T> all(String part, Class<T> type) {
    return StoredJson.list(folder.resolve(part)).stream()
        .flatMap(file -> StoredJson.read(file, type).stream());
  }

  private Path file(String part, String... key) {
    String name = StoredJson.fileName(String.join("\n", key).toLowerCase(Locale.ROOT));
    return folder.resolve(part).resolve(name + ".json");
  }
}
