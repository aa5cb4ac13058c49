package orrery.suites.benchmark;

import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.AttemptRows;
import orrery.suites.line.history.History;
import orrery.suites.line.history.MeasuredValue;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.Sql;
import orrery.suites.line.history.UnitMarks;

/** Fills a scratch database with attempts that never happened, to time its pages. */
final class SyntheticAttempts {
  private static final long MINUTE_US = 60_000_000;
  private static final int LOT = 2000;

  private SyntheticAttempts() {}

  /**
   * Adds the attempts numbered {@code from} up to {@code to}, on units SN-0 onwards, in lots L0
   * onwards of 2,000. One in twenty is a reject, and its unit is tested again.
   */
  static void fill(History history, int from, int to) {
    history.read(sql -> fill(sql, from, to));
  }

  private static int fill(Sql sql, int from, int to) throws SQLException {
    Random random = new Random(from);
    // As large as the compressed record of the plan "cable".
    byte[] record = new byte[8_000];
    random.nextBytes(record);
    for (int n = from; n < to; n++) {
      AttemptRows.insert(sql, attempt(n, 5 + random.nextGaussian()), record);
    }
    sql.connection().commit();
    return to;
  }

  private static Attempt attempt(int n, double ms) {
    boolean rejected = n % 20 == 18;
    return new Attempt(
        Attempt.newId(n * MINUTE_US),
        n * MINUTE_US,
        "SN-" + (n % 20 == 19 ? n - 1 : n),
        new Attempt.Origin("made-up", String.valueOf(n % 16), "", "L" + n / LOT),
        "made-up",
        "serial",
        "cable",
        "0".repeat(64),
        "0x57",
        rejected ? Outcome.REJECT : Outcome.ACCEPT,
        false,
        rejected ? "It is one in twenty." : "",
        900,
        rejected ? List.of("cable/type") : List.of(),
        List.of(new MeasuredValue("reply.time", ms, "ms", null, 20.0)),
        new AttemptDetails(
            AttemptDetails.Reference.NONE,
            AttemptDetails.Stop.NONE,
            "screen, backlight, outputs",
            "",
            "",
            UnitMarks.NONE));
  }
}
