package orrery.suites.line.history;

import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;

/**
 * A person's decision on a unit that has failed. It never stands in for an ACCEPT.
 *
 * @param id unique, and in order of time among attempts too
 * @param madeUs microseconds since 1970, UTC
 */
public record Disposition(
    String id, long madeUs, String unit, Action action, String reason, String operator) {

  /** What is decided. After {@code REPAIR} or {@code RELEASE} the count of attempts starts anew. */
  public enum Action {
    /** It was mended, so it may answer differently. */
    REPAIR,
    /** It is tested no more, and has no certificate. */
    SCRAP,
    /** It goes back to test as it is, as when the fixture was at fault. */
    RELEASE
  }

  /** A decision made now, from what a user typed. Throws {@link BadInput}. */
  public static Disposition now(String unit, String action, String reason, String operator) {
    List<String> known = Arrays.stream(Action.values()).map(Spelling::of).toList();
    int index = known.indexOf(Spelling.keyword(action));
    if (index < 0) {
      throw new BadInput(Spelling.unknown(action, "a disposition", known));
    }
    if (reason.isBlank()) {
      throw new BadInput("A disposition needs a reason.");
    }
    long madeUs = Attempt.micros(Instant.now());
    return new Disposition(
        Attempt.newId(madeUs),
        madeUs,
        LabelText.of("unit's id", unit),
        Action.values()[index],
        LabelText.of("reason", reason),
        LabelText.of("operator's name", operator));
  }

  Disposition at(long us) {
    return new Disposition(Attempt.newId(us), us, unit, action, reason, operator);
  }

  /** When it was made, in ISO 8601 to the second, UTC. */
  String made() {
    return Instant.ofEpochSecond(madeUs / 1_000_000).toString();
  }

  boolean insert(Sql sql) throws SQLException {
    return sql.insert(
        "dispositions",
        id,
        madeUs,
        unit,
        Attempt.unitKey(unit),
        Spelling.of(action),
        reason,
        operator);
  }

  static List<Disposition> read(Sql sql, String unit) throws SQLException {
    return sql.list(
        "SELECT * FROM dispositions WHERE unit_key = ? ORDER BY id",
        List.of(Attempt.unitKey(unit)),
        row ->
            new Disposition(
                row.getString("id"),
                row.getLong("made_us"),
                row.getString("unit"),
                AttemptDetails.constant(Action.class, row.getString("action")),
                row.getString("reason"),
                row.getString("operator")));
  }
}
