package orrery.suites.line.history;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The kinds of database, each giving an empty one. One PostgreSQL server serves all the tests. */
public enum TestDatabase {
  SQLITE,
  POSTGRESQL;

  private static @Nullable Postgres postgres;
  private static int schemas;

  static synchronized Postgres server() throws IOException {
    if (postgres == null) {
      Postgres started = new Postgres();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(started)));
      postgres = started;
    }
    return postgres;
  }

  private static void stop(Postgres started) {
    try {
      started.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What {@code --db} would be given. */
  public String fresh(Path folder) throws IOException, SQLException {
    if (this == SQLITE) {
      return folder.resolve("a folder/what? #1.db").toString();
    }
    execute(Database.named(server().url(), folder), "CREATE SCHEMA s" + ++schemas);
    return server().url() + "&currentSchema=s" + schemas;
  }

  static void execute(Database database, String statements) throws SQLException {
    try (Connection connection = database.connect()) {
      connection.createStatement().executeUpdate(statements);
      connection.commit();
    }
  }
}
