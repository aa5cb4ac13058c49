package orrery.suites.line.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;

/** Fills in, from each attempt's record, the columns that format 1 did not have. */
final class FormatOneRows {
  private static final int BATCH = 200;
  private static final int BATCHES_BETWEEN_NOTICES = 25;
  private static final AttemptDetails UNKNOWN =
      new AttemptDetails(
          AttemptDetails.Reference.NONE,
          AttemptDetails.Stop.NONE,
          "not known",
          "",
          "",
          UnitMarks.NONE);

  private record Row(String id, String unit, AttemptDetails details) {}

  private FormatOneRows() {}

  static void complete(Sql sql, Consumer<String> notices) throws SQLException {
    long all = sql.list("SELECT count(*) FROM attempts", List.of(), row -> row.getLong(1)).get(0);
    String after = "";
    for (long batch = 0; batch * BATCH < all; batch++) {
      if (batch % BATCHES_BETWEEN_NOTICES == 1) {
        notices.accept("Migrating the history: " + batch * BATCH + " of " + all + " attempts.");
      }
      for (Row row : read(sql, after, notices)) {
        AttemptDetails details = row.details;
        sql.update(
            "UPDATE attempts SET unit_key = ?, stop = ?, not_tested = ?, provisioned = ?,"
                + " mark_before = ?, mark_after = ? WHERE id = ?",
            List.of(
                Attempt.unitKey(row.unit),
                AttemptDetails.word(details.stop()),
                details.notTested(),
                details.provisioned(),
                details.marks().before(),
                details.marks().after(),
                row.id));
        after = row.id;
      }
    }
  }

  private static List<Row> read(Sql sql, String after, Consumer<String> notices)
      throws SQLException {
    return sql.list(
        "SELECT a.id, a.unit, a.verdict, a.reason, r.run_json_gz FROM attempts a"
            + " LEFT JOIN records r ON r.attempt = a.id WHERE a.id > ? ORDER BY a.id LIMIT "
            + BATCH,
        List.of(after),
        row -> new Row(row.getString(1), row.getString(2), details(row, notices)));
  }

  private static AttemptDetails details(ResultSet row, Consumer<String> notices)
      throws SQLException {
    byte[] packed = Objects.requireNonNullElse(row.getBytes(5), new byte[0]);
    try {
      return AttemptDetails.ofFormatOne(
          row.getString(3), row.getString(4), PackedRecord.unpack(row.getString(1), packed));
    } catch (BadInput e) {
      notices.accept("An attempt is kept, but what it tested is not known: " + e.getMessage());
      return UNKNOWN;
    }
  }
}
