package orrery.suites.line.history;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import orrery.fixtures.output.AtomicFile;
import orrery.reports.record.RunRecord;

/** What this computer keeps for one database, so that a line goes on while that is away. */
public final class LocalStore {
  private final Path folder;
  private final Path stations;
  private final Consumer<String> warnings;
  private final AttemptOutbox outbox;

  LocalStore(Database database, Path home, Consumer<String> warnings) {
    String name = StoredJson.fileName(database.identity());
    this.folder = home.toAbsolutePath().resolve("outbox").resolve(name);
    this.stations = home.toAbsolutePath().resolve("stations").resolve(name);
    this.warnings = warnings;
    this.outbox = new AttemptOutbox(folder, warnings);
  }

  AttemptOutbox outbox() {
    return outbox;
  }

  /** Throws {@link HistoryUnavailable} unless an attempt could be kept now. */
  public void requireRoom() {
    outbox.requireRoom();
  }

  /**
   * Notes that an attempt begins.
   *
   * @param ifInterrupted what is stored should this process not finish it
   * @param receiver the name of the queue that gets its verdict, or empty
   * @param wiring what its slot is connected to, which is all that a reference check proves
   */
  public RunningAttempt begin(
      Attempt ifInterrupted, RunRecord record, String receiver, String wiring) {
    requireRoom();
    Path file = folder.resolve("running").resolve(ifInterrupted.id() + ".json");
    RunningAttempt running = RunningAttempt.take(this, file).orElseThrow();
    try {
      running.begin(ifInterrupted, record, receiver, StoredJson.fileName(wiring));
      return running;
    } catch (RuntimeException e) {
      running.close();
      throw e;
    }
  }

  /** Puts into the outbox every attempt whose process has ended without it. */
  void collectAbandoned() {
    for (Path file : StoredJson.list(folder.resolve("running"))) {
      RunningAttempt.take(this, file)
          .ifPresent(
              abandoned -> {
                try (abandoned) {
                  outbox.read(file).ifPresent(letter -> post(file, letter));
                }
              });
    }
  }

  /** The move comes last, so that after a crash all of this is done again. */
  void post(Path file, AttemptOutbox.Letter letter) {
    Attempt attempt = letter.attempt();
    if (!letter.receiver().isEmpty()) {
      queue(letter.receiver()).add(attempt);
    }
    station(attempt.origin().station()).note(attempt, letter.wiringHash());
    outbox.moveIn(file);
  }

  /** A name for a file that is being made. */
  Path draft() {
    requireRoom();
    return AtomicFile.draftIn(folder);
  }

  /** What a station remembers between its runs. */
  public StationMemory station(String name) {
    return new StationMemory(stations.resolve(StoredJson.fileName(name)));
  }

  /** The verdicts that wait for the receiver of this name. */
  public VerdictQueue queue(String receiver) {
    return new VerdictQueue(
        folder.resolve("undelivered").resolve(StoredJson.fileName(receiver)), warnings);
  }

  /** Every receiver's queue. */
  public List<VerdictQueue> queues() {
    return StoredJson.entries(folder.resolve("undelivered")).stream()
        .filter(Files::isDirectory)
        .map(each -> new VerdictQueue(each, warnings))
        .toList();
  }
}
