package orrery.suites.line.history;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection that is kept between uses, since a login takes longer than a query. */
final class HeldConnection implements AutoCloseable {
  private final Database database;
  private final Duration patience;
  private final Consumer<String> warnings;
  private @Nullable Connection held;

  HeldConnection(Database database, Duration patience, Consumer<String> warnings) {
    this.database = database;
    this.patience = patience;
    this.warnings = warnings;
  }

  /** Does the work in a transaction, and commits it. */
  synchronized <T> T use(History.Reading<T> work) throws SQLException {
    // Held open, a file that someone moves or deletes would go on swallowing verdicts.
    boolean isServer = database.file().isEmpty();
    boolean keep = false;
    try {
      if (held != null && !held.isValid((int) patience.toSeconds())) {
        close();
      }
      if (held == null) {
        held = Schema.connect(database, warnings);
        if (isServer) {
          held.setNetworkTimeout(Runnable::run, (int) patience.toMillis());
        }
      }
      Connection connection = held;
      T result = work.read(new Sql(connection));
      connection.commit();
      keep = isServer;
      return result;
    } finally {
      if (!keep) {
        close();
      }
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (held != null) {
        held.close();
      }
    } catch (SQLException e) {
      warnings.accept(database.explain(e));
    } finally {
      held = null;
    }
  }
}
