package orrery.suites.line.history;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * The time that is stored with an attempt or a disposition. A unit's latest event decides its
 * certificate, so a new one must sort last even if this computer's clock is behind another's.
 *
 * @param us microseconds since 1970, UTC
 * @param warning present if the clock was behind
 */
public record EventTime(long us, Optional<String> warning) {
  static EventTime after(long latestUs, Instant now) {
    long nowUs = Attempt.micros(now);
    if (nowUs >= latestUs) {
      return new EventTime(Math.max(nowUs, latestUs + 1), Optional.empty());
    }
    return new EventTime(
        latestUs + 1,
        Optional.of(
            ("This computer's clock reads %s, but the unit's history goes up to %s, so this is"
                    + " stored just after that. Synchronise the stations' clocks.")
                .formatted(now, Instant.EPOCH.plus(latestUs, ChronoUnit.MICROS))));
  }
}
