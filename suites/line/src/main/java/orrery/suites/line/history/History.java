package orrery.suites.line.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.reports.record.RunRecord;

/**
 * The attempts in one database. An attempt goes first to an outbox on this computer's disk, and
 * leaves it only after the database has committed it. Its id is the key there, so one that is sent
 * again after a crash is still stored once.
 */
public final class History implements AutoCloseable {
  private static final int BATCH = 200;
  private static final int SQLITE_BUSY = 5;

  private final Database database;
  private final LocalStore local;
  private final Consumer<String> warnings;
  private final HeldConnection writer;
  private final HeldConnection whileAUnitWaits;
  private volatile boolean away;

  /** A query, or several that belong together. */
  public interface Reading<T> {
    T read(Sql sql) throws SQLException;
  }

  /**
   * Touches nothing yet.
   *
   * @param home the folder under which the outbox lies
   * @param warnings told of a migration, a slow clock, and an outbox file that cannot be sent
   */
  public History(Database database, Path home, Consumer<String> warnings) {
    this.database = database;
    this.warnings = warnings;
    local = new LocalStore(database, home, warnings);
    writer = new HeldConnection(database, Duration.ofSeconds(30), warnings);
    whileAUnitWaits = new HeldConnection(database, Duration.ofSeconds(5), warnings);
  }

  /**
   * Makes or migrates the tables, and takes in the attempts that a killed process left. Throws
   * {@link BadInput} for what waiting will not mend: no room for the outbox, a file that is no
   * database, a refused login, a later format. A server that is away is no such thing.
   */
  public void check() {
    try {
      local.requireRoom();
      local.collectAbandoned();
      Optional<Path> file = database.file();
      if (file.isPresent()) {
        Files.createDirectories(file.get().resolveSibling("."));
      }
      whileAUnitWaits.use(sql -> true);
    } catch (IOException | HistoryUnavailable e) {
      throw new BadInput("The history cannot be written: " + e.getMessage());
    } catch (SQLException e) {
      away = true;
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

  /** The part that is on this computer's disk. */
  public LocalStore local() {
    return local;
  }

  /** How many attempts wait in the outbox. */
  public int backlog() {
    return local.outbox().waiting().size();
  }

  /** Whether the latest use of the database failed. */
  public boolean isAway() {
    return away;
  }

  /**
   * Moves all that waits into the database, or throws {@link HistoryUnavailable} and leaves the
   * rest.
   */
  public synchronized void send() {
    local.collectAbandoned();
    List<Path> waiting = local.outbox().waiting();
    for (int from = 0; from < waiting.size(); from += BATCH) {
      List<Path> batch = waiting.subList(from, Math.min(from + BATCH, waiting.size()));
      on(writer, sql -> insert(sql, batch)).forEach(StoredJson::remove);
    }
  }

  private List<Path> insert(Sql sql, List<Path> files) throws SQLException {
    List<Path> sent = new ArrayList<>();
    for (Path file : files) {
      Optional<AttemptOutbox.Letter> letter = local.outbox().read(file);
      if (letter.isPresent()) {
        AttemptRows.insert(sql, letter.get().attempt(), letter.get().record());
        sent.add(file);
      }
    }
    return sent;
  }

  /** All that is known of a unit, under any spelling of its id, the outbox included. */
  public UnitHistory unit(String id) {
    List<Attempt> waiting = local.outbox().attempts();
    return read(sql -> UnitHistory.read(sql, id)).plus(waiting);
  }

  /** Every attempt on a unit, oldest first. */
  public List<Attempt> attempts(String unit) {
    return unit(unit).attempts();
  }

  /** Whether any attempt on the unit is stored. */
  public boolean knows(String unit) {
    return !attempts(unit).isEmpty();
  }

  public Optional<Attempt> attempt(String id) {
    return read(sql -> AttemptRows.list(sql, "a.id = ?", id)).stream().findFirst();
  }

  /** The full record of an attempt. */
  public RunRecord record(Attempt attempt) {
    String query = "SELECT run_json_gz FROM records WHERE attempt = ?";
    try {
      return local
          .outbox()
          .letter(attempt.id())
          .map(AttemptOutbox.Letter::record)
          .or(
              () ->
                  read(sql -> sql.list(query, List.of(attempt.id()), row -> row.getBytes(1)))
                      .stream()
                      .findFirst())
          .map(packed -> PackedRecord.unpack(attempt.id(), packed))
          .orElseThrow(() -> new BadInput("attempt " + attempt.id() + " has no record."));
    } catch (BadInput e) {
      throw new HistoryUnavailable(database + ": " + e.getMessage());
    }
  }

  /** Stores what is to become of a unit. Throws {@link BadInput} for one that was never tested. */
  public void dispose(Disposition disposition) {
    UnitHistory unit = unit(disposition.unit());
    if (unit.attempts().isEmpty()) {
      throw new BadInput(this + " holds no attempt on \"" + disposition.unit() + "\".");
    }
    EventTime time = unit.next(Instant.now());
    promptly(disposition.at(time.us())::insert);
    time.warning().ifPresent(warnings);
  }

  /** Reads on a connection of its own, so that no query holds up a verdict. */
  public <T> T read(Reading<T> reading) {
    try (HeldConnection own = new HeldConnection(database, Duration.ofSeconds(30), warnings)) {
      return on(own, reading);
    }
  }

  /** For the short questions and writes that a unit in its slot waits for. */
  <T> T promptly(Reading<T> work) {
    return on(whileAUnitWaits, work);
  }

  private <T> T on(HeldConnection connection, Reading<T> work) {
    try {
      T result = connection.use(work);
      away = false;
      return result;
    } catch (SQLException e) {
      away = true;
      throw new HistoryUnavailable(database.explain(e));
    } catch (BadInput e) {
      away = true;
      throw new HistoryUnavailable(String.valueOf(e.getMessage()));
    }
  }

  Database database() {
    return database;
  }

  /** Lets go of the database. What waits in the outbox stays there. */
  @Override
  public void close() {
    writer.close();
    whileAUnitWaits.close();
  }

  @Override
  public String toString() {
    return database.toString();
  }
}
