package orrery.suites.line.history;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;

/** The tables, which are the same in SQLite and PostgreSQL, and their format number. */
final class Schema {
  static final int FORMAT = 1;

  private Schema() {}

  /** Makes the tables if there are none, and refuses those of a later release. */
  static void ensure(Database database, Connection connection) throws SQLException {
    boolean sqlite = database.file().isPresent();
    connection.setAutoCommit(true);
    try (Statement sql = connection.createStatement()) {
      if (!exists(sql, sqlite)) {
        create(sql, sqlite);
      }
      try (ResultSet row = sql.executeQuery("SELECT max(format) FROM history_format")) {
        if (row.next() && row.getInt(1) > FORMAT) {
          throw new BadInput(
              database + ": format " + row.getInt(1) + " needs a later release of Orrery.");
        }
      }
    }
    connection.setAutoCommit(false);
  }

  private static void create(Statement sql, boolean sqlite) throws SQLException {
    if (sqlite) {
      // Lets an engineer's long query run while verdicts are being written.
      sql.execute("PRAGMA journal_mode = WAL");
    }
    // Stations may start together, so each takes a lock and looks again.
    sql.execute(sqlite ? "BEGIN IMMEDIATE" : "BEGIN; SELECT pg_advisory_xact_lock(2041)");
    if (!exists(sql, sqlite)) {
      for (String statement :
          PackedFiles.read("history/schema-1.sql").orElseThrow().text().split(";", -1)) {
        if (!statement.isBlank()) {
          sql.execute(statement);
        }
      }
    }
    sql.execute("COMMIT");
  }

  private static boolean exists(Statement sql, boolean sqlite) throws SQLException {
    String query =
        sqlite
            ? "SELECT 1 FROM sqlite_master WHERE name = 'history_format'"
            : "SELECT 1 FROM pg_tables WHERE tablename = 'history_format'"
                + " AND schemaname = ANY (current_schemas(false))";
    try (ResultSet row = sql.executeQuery(query)) {
      return row.next();
    }
  }
}
