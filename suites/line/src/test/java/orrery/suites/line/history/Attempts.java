package orrery.suites.line.history;

import java.util.List;
import orrery.reports.record.RunRecord;

/** Made-up attempts. */
final class Attempts {
  static final RunRecord RECORD =
      new RunRecord(
          1,
          "0.1.0",
          "2026-03-01T08:00:00Z",
          900,
          7,
          new RunRecord.Host("line-pc", "Linux", "17", 2),
          true,
          "",
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          List.of());

  /** 2026-03-01T08:00:00Z. */
  private static final long FIRST_US = 1_772_352_000_000_000L;

  /**
   * An attempt so many minutes into the first shift. A rejected one failed {@code cable/memory}.
   */
  static Attempt at(int minute, String unit, String lot, String slot, Outcome verdict, double ms) {
    return at(minute, unit, lot, slot, verdict, ms, AttemptDetails.Stop.NONE);
  }

  static Attempt silent(int minute, String unit, String lot) {
    return at(minute, unit, lot, "A", Outcome.RETEST, 2, AttemptDetails.Stop.SILENT);
  }

  private static Attempt at(
      int minute,
      String unit,
      String lot,
      String slot,
      Outcome verdict,
      double ms,
      AttemptDetails.Stop stop) {
    long startedUs = FIRST_US + minute * 60_000_000L;
    return new Attempt(
        Attempt.newId(startedUs),
        startedUs,
        unit,
        new Attempt.Origin("line-1", slot, "op-7", lot),
        "lcd2041",
        "serial",
        "cable",
        "ab".repeat(32),
        "0x57",
        verdict,
        false,
        verdict == Outcome.ACCEPT ? "" : "It does not keep stored data.",
        900,
        verdict == Outcome.REJECT ? List.of("cable/memory") : List.of(),
        List.of(new MeasuredValue("reply.time", ms, "ms", null, 20.0)),
        AttemptDetails.of(RECORD, AttemptDetails.Reference.NONE, stop, UnitMarks.NONE));
  }

  /** Puts an attempt into the outbox. */
  static void keep(History history, Attempt attempt) {
    try (RunningAttempt running = history.local().begin(attempt, RECORD, "", "")) {
      running.finish(attempt, RECORD);
    }
  }
}
