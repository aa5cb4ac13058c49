package orrery.suites.line.history;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What an attempt must learn from the history before its unit is written to or accepted. */
public interface UnitRegister {
  /** For an attempt that has no history: nothing is doubted, and no number can be reserved. */
  UnitRegister NONE =
      new UnitRegister() {
        @Override
        public Optional<String> doubt(String model, String mark) {
          return Optional.empty();
        }

        @Override
        public Optional<String> reserve(String attempt, String model, int number, boolean holdsIt) {
          return Optional.of("There is no history in which to reserve a serial number.");
        }

        @Override
        public EventTime start(Instant now) {
          return EventTime.after(0, now);
        }

        @Override
        public boolean wasCutShort() {
          return false;
        }

        @Override
        public List<String> warnings() {
          return List.of();
        }
      };

  /** Why a unit that answers with this {@link UnitMarks mark} may not be the one on its label. */
  Optional<String> doubt(String model, String mark);

  /**
   * Reserves a serial number for good, or says why it may not be written.
   *
   * @param holdsIt whether the unit reads that number already
   */
  Optional<String> reserve(String attempt, String model, int number, boolean holdsIt);

  /** The time to store for an attempt that starts now. */
  EventTime start(Instant now);

  /** Whether the unit's last attempt was interrupted, and so may have left a command half sent. */
  boolean wasCutShort();

  /** What the attempt's record should say of how these were answered. */
  List<String> warnings();
}
