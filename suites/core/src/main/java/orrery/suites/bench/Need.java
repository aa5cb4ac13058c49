package orrery.suites.bench;

import java.time.Duration;

/** Something without which a case cannot be sent. A missing sense is no such thing. */
public sealed interface Need {
  /** The needs that take no detail. */
  enum Plain implements Need {
    SERIAL,
    I2C,
    POWER,
    OVERRIDE,
    MEMORY_LOCK,
    TIMED_KEYS,
    FACTORY_STATE
  }

  /** Something that the profile lacks, so that no rig can run the case. */
  record Unmet(String reason) implements Need {}

  /** A way to work one key. */
  record Key(char code) implements Need {}

  /** Time for waits that add up to this much. */
  record Patience(Duration total) implements Need {}
}
