package orrery.suites.line.history;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;

/**
 * The tables, which are the same in SQLite and PostgreSQL, and their format number. A migration is
 * one transaction, so one that is killed leaves the earlier format whole.
 */
final class Schema {
  static final int FORMAT = 2;

  /** Every table of data, each after those that it refers to. */
  static final List<String> TABLES =
      List.of("attempts", "failures", "measurements", "records", "dispositions", "serial_numbers");

  private Schema() {}

  /** A connection to tables of this format. Throws {@link BadInput} for a later release's. */
  static Connection connect(Database database, Consumer<String> notices) throws SQLException {
    Connection connection = database.connect();
    try {
      ensure(database, connection, notices);
      return connection;
    } catch (SQLException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  private static void ensure(Database database, Connection connection, Consumer<String> notices)
      throws SQLException {
    boolean sqlite = database.file().isPresent();
    connection.setAutoCommit(true);
    try (Statement sql = connection.createStatement()) {
      int found = format(sql, sqlite);
      if (found == 0 && sqlite) {
        // Lets an engineer's long query run while verdicts are being written.
        sql.execute("PRAGMA journal_mode = WAL");
      }
      if (found < FORMAT) {
        // Stations may start together, so each takes a lock and looks again.
        sql.execute(sqlite ? "BEGIN IMMEDIATE" : "BEGIN; SELECT pg_advisory_xact_lock(2041)");
        found = format(sql, sqlite);
        migrate(sql, found, database, notices);
        sql.execute("COMMIT");
        if (found == 1) {
          notices.accept(database + " is now in format 2, which earlier releases cannot open.");
        }
      }
      if (found > FORMAT) {
        throw new BadInput(database + ": format " + found + " needs a later release of Orrery.");
      }
    }
    connection.setAutoCommit(false);
  }

  private static void migrate(Statement sql, int from, Database database, Consumer<String> notices)
      throws SQLException {
    if (from < 1) {
      run(sql, "schema-1.sql");
    }
    if (from < 2) {
      run(sql, "schema-2.sql");
      FormatOneRows.complete(new Sql(sql.getConnection()), notices);
      if (database.file().isEmpty()) {
        // An earlier release that is still connected must fail, and so keep its attempts.
        sql.execute("ALTER TABLE attempts ALTER COLUMN unit_key DROP DEFAULT");
      }
      run(sql, "schema-2-indexes.sql");
    }
  }

  private static void run(Statement sql, String file) throws SQLException {
    for (String statement :
        PackedFiles.read("history/" + file).orElseThrow().text().split(";", -1)) {
      if (!statement.isBlank()) {
        sql.execute(statement);
      }
    }
  }

  /** 0 if there are no tables yet. */
  private static int format(Statement sql, boolean sqlite) throws SQLException {
    String exists =
        sqlite
            ? "SELECT 1 FROM sqlite_master WHERE name = 'history_format'"
            : "SELECT 1 FROM pg_tables WHERE tablename = 'history_format'"
                + " AND schemaname = ANY (current_schemas(false))";
    try (ResultSet row = sql.executeQuery(exists)) {
      if (!row.next()) {
        return 0;
      }
    }
    try (ResultSet row = sql.executeQuery("SELECT max(format) FROM history_format")) {
      row.next();
      return row.getInt(1);
    }
  }
}
