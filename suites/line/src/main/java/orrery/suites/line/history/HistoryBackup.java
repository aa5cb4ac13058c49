package orrery.suites.line.history;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.output.AtomicFile;

/** Copies a history, as it stood at one moment, into a new SQLite file. No station waits for it. */
public final class HistoryBackup {
  private HistoryBackup() {}

  /** Gives the number of attempts. The file appears only when it is whole. */
  public static long write(History history, Path file) {
    Path whole = file.toAbsolutePath();
    Path folder = whole.resolveSibling("");
    if (Files.exists(whole)) {
      throw new BadInput(file + " exists already. Give the backup a new name.");
    }
    if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new BadInput(folder + " is not a folder that you may write to.");
    }
    // Made here and then copied, since the backup's folder may be a share.
    Path draft = history.local().draft();
    try {
      long attempts = history.read(from -> copy(history.database(), from, Database.file(draft)));
      AtomicFile.write(whole, out -> Files.copy(draft, out));
      try (FileChannel written = FileChannel.open(whole, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      return attempts;
    } catch (IOException e) {
      throw new HistoryUnavailable(file + ": the backup cannot be written: " + e.getMessage());
    } finally {
      StoredJson.remove(draft);
    }
  }

  private static long copy(Database source, Sql from, Database target) throws SQLException {
    if (source.file().isEmpty()) {
      // SQLite reads from one snapshot for a whole transaction as it is.
      from.connection().setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
    }
    try (Connection connection = Schema.connect(target, notice -> {})) {
      Sql to = new Sql(connection);
      for (String table : Schema.TABLES) {
        from.each("SELECT * FROM " + table, List.of(), row -> to.insert(table, values(row)));
      }
      connection.commit();
      return to.list("SELECT count(*) FROM attempts", List.of(), row -> row.getLong(1)).get(0);
    }
  }

  private static Object[] values(ResultSet row) throws SQLException {
    Object[] values = new Object[row.getMetaData().getColumnCount()];
    for (int i = 0; i < values.length; i++) {
      values[i] = row.getObject(i + 1);
    }
    return values;
  }
}
