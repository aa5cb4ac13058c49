package orrery.suites.line.history;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import orrery.fixtures.input.Spelling;

/** A station's lot and operator, and what each of its slots last tested. */
public final class StationMemory {
  private final Path folder;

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

  /** The slot's latest attempt on a production unit, or on that kind of reference unit. */
  public Optional<Attempt> latest(String slot, AttemptDetails.Reference kind) {
    return StoredJson.read(file(slot, kind), Attempt.class);
  }

  /** The slot's latest attempt on any unit. */
  public Optional<Attempt> latest(String slot) {
    return Arrays.stream(AttemptDetails.Reference.values())
        .flatMap(kind -> latest(slot, kind).stream())
        .max(Comparator.comparing(Attempt::id));
  }

  void note(Attempt attempt) {
    AttemptDetails.Reference kind = attempt.details().reference();
    if (kind == AttemptDetails.Reference.NONE) {
      StoredJson.writeUnsynced(file(attempt.origin().slot(), kind), attempt);
    } else {
      // A failed check must close the slot even after a power cut.
      StoredJson.write(file(attempt.origin().slot(), kind), attempt);
    }
  }

  private Path file(String slot, AttemptDetails.Reference kind) {
    return folder.resolve(
        StoredJson.fileName(slot.toLowerCase(Locale.ROOT)) + "-" + Spelling.of(kind) + ".json");
  }
}
