package orrery.suites.line.history;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.reports.record.RunRecord;
import orrery.reports.store.RunJson;

/**
 * The attempts in one database. An attempt goes first to an outbox on this computer's disk, and
 * leaves it only after the database has committed it. Its id is the key there, so one that is sent
 * again after a crash is still stored once.
 */
public final class History implements AutoCloseable {
  private static final int BATCH = 200;
  private static final int SQLITE_BUSY = 5;

  private final Database database;
  private final AttemptOutbox outbox;
  private final Consumer<String> warnings;
  private @Nullable Connection writer;

  /** A query, or several that belong together. */
  public interface Reading<T> {
    public T read(Sql sql) throws SQLException;
  }

  /**
   * Touches nothing yet.
   *
   * @param home the folder under which the outbox lies
   * @param warnings told of an outbox file that cannot be sent
   */
  public History(Database database, Path home, Consumer<String> warnings) {
    this.database = database;
    this.warnings = warnings;
    UUID name = UUID.nameUUIDFromBytes(database.identity().getBytes(StandardCharsets.UTF_8));
    this.outbox = new AttemptOutbox(home.resolve("outbox").resolve(name.toString()));
  }

  /**
   * Throws {@link BadInput} for what waiting will not mend: no room for the outbox, a file that is
   * no database, a refused login, a later format. A server that is away is no such thing.
   */
  public synchronized void check() {
    try {
      requireRoom();
      Optional<Path> file = database.file();
      if (file.isPresent()) {
        Files.createDirectories(file.get().resolveSibling("."));
      }
      writer();
    } catch (IOException | HistoryUnavailable e) {
      throw new BadInput("The history cannot be written: " + e.getMessage());
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      // The classes of SQLSTATE for a refused login, no such database or schema, and no right.
      boolean lasting =
          database.file().isPresent()
              ? e.getErrorCode() != SQLITE_BUSY
              : state.matches("(28|3D|3F|42).*|08004");
      if (lasting) {
        throw new BadInput("The history cannot be opened. " + database.explain(e));
      }
    }
  }

  /** Throws {@link HistoryUnavailable} unless an attempt could be kept now. */
  public void requireRoom() {
    outbox.requireRoom();
  }

  /** Returns once the attempt is safe on disk. It never waits for the database. */
  public void keep(Attempt attempt, RunRecord record) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(RunJson.write(record).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    outbox.put(attempt, packed.toByteArray());
  }

  /** How many attempts wait in the outbox. */
  public int backlog() {
    return outbox.waiting().size();
  }

  /**
   * Moves all that waits into the database, or throws {@link HistoryUnavailable} and leaves the
   * rest.
   */
  public synchronized void send() {
    List<Path> waiting = outbox.waiting();
    try {
      for (int from = 0; from < waiting.size(); from += BATCH) {
        send(waiting.subList(from, Math.min(from + BATCH, waiting.size())));
      }
      if (database.file().isPresent()) {
        // Held open, a file that someone moves or deletes would go on swallowing verdicts.
        close();
      }
    } catch (SQLException e) {
      close();
      throw new HistoryUnavailable(database.explain(e));
    } catch (BadInput | HistoryUnavailable e) {
      close();
      throw new HistoryUnavailable(String.valueOf(e.getMessage()));
    }
  }

  private void send(List<Path> files) throws SQLException {
    Sql sql = new Sql(writer());
    List<Path> sent = new ArrayList<>();
    for (Path file : files) {
      Optional<AttemptOutbox.Letter> letter = outbox.read(file, warnings);
      if (letter.isPresent()) {
        AttemptRows.insert(sql, letter.get().attempt(), letter.get().record());
        sent.add(file);
      }
    }
    sql.connection().commit();
    sent.forEach(outbox::remove);
  }

  /** Every attempt on a unit, oldest first. */
  public List<Attempt> attempts(String unit) {
    return where("a.unit = ?", unit);
  }

  public Optional<Attempt> attempt(String id) {
    return where("a.id = ?", id).stream().findFirst();
  }

  private List<Attempt> where(String condition, String value) {
    return read(
        sql -> {
          List<Attempt> found = new ArrayList<>();
          AttemptRows.each(sql, condition, List.of(value), found::add);
          return found;
        });
  }

  /** The full record of a stored attempt. */
  public RunRecord record(Attempt attempt) {
    String query = "SELECT run_json_gz FROM records WHERE attempt = ?";
    String name = "the record of attempt " + attempt.id();
    byte[] packed =
        read(sql -> sql.list(query, List.of(attempt.id()), row -> row.getBytes(1))).stream()
            .findFirst()
            .orElseThrow(() -> new HistoryUnavailable(database + ": " + name + " is missing."));
    try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return RunJson.read(name, new String(gzip.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new HistoryUnavailable(database + ": " + name + " is damaged.");
    }
  }

  /** Reads on a connection of its own, so that no query holds up a verdict. */
  public <T> T read(Reading<T> reading) {
    try (Connection connection = connect()) {
      return reading.read(new Sql(connection));
    } catch (SQLException e) {
      throw new HistoryUnavailable(database.explain(e));
    }
  }

  private Connection writer() throws SQLException {
    if (writer == null) {
      writer = connect();
    }
    return writer;
  }

  private Connection connect() throws SQLException {
    Connection connection = database.connect();
    try {
      Schema.ensure(database, connection);
      return connection;
    } catch (SQLException | BadInput e) {
      connection.close();
      throw e;
    }
  }

  /** Lets go of the database. What waits in the outbox stays there. */
  @Override
  public synchronized void close() {
    try {
      if (writer != null) {
        writer.close();
      }
    } catch (SQLException e) {
      warnings.accept(database.explain(e));
    } finally {
      writer = null;
    }
  }

  @Override
  public String toString() {
    return database.toString();
  }
}
