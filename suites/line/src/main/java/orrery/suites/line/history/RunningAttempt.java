package orrery.suites.line.history;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import orrery.reports.record.RunRecord;

/**
 * An attempt under way, kept on disk as interrupted until its verdict replaces that in one step.
 * Its process holds a lock beside the file, which ends with the process however that ends.
 */
public final class RunningAttempt implements AutoCloseable {
  // Closing any channel on a file drops the whole process's lock on it, so none is opened twice.
  private static final Set<String> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final LocalStore store;
  private final Path file;
  private final FileChannel lock;
  private String receiver = "";
  private String wiringHash = "";

  private RunningAttempt(LocalStore store, Path file, FileChannel lock) {
    this.store = store;
    this.file = file;
    this.lock = lock;
  }

  /** Takes charge of a file, unless a living process has. */
  static Optional<RunningAttempt> take(LocalStore store, Path file) {
    if (!HELD_HERE.add(key(file))) {
      return Optional.empty();
    }
    Optional<FileChannel> lock = Optional.empty();
    try {
      lock = lock(file);
      return lock.map(held -> new RunningAttempt(store, file, held));
    } catch (IOException e) {
      throw StoredJson.fault(file, e);
    } finally {
      if (lock.isEmpty()) {
        HELD_HERE.remove(key(file));
      }
    }
  }

  private static Optional<FileChannel> lock(Path file) throws IOException {
    Files.createDirectories(file.resolveSibling(""));
    FileChannel channel =
        FileChannel.open(lockFile(file), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean locked = false;
    try {
      locked = channel.tryLock() != null;
      return locked ? Optional.of(channel) : Optional.empty();
    } finally {
      if (!locked) {
        channel.close();
      }
    }
  }

  private static String key(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static Path lockFile(Path file) {
    return file.resolveSibling(file.getFileName() + ".lock");
  }

  void begin(Attempt ifInterrupted, RunRecord record, String receiver, String wiringHash) {
    this.receiver = receiver;
    this.wiringHash = wiringHash;
    write(ifInterrupted, record);
  }

  private AttemptOutbox.Letter write(Attempt attempt, RunRecord record) {
    AttemptOutbox.Letter letter =
        new AttemptOutbox.Letter(
            Schema.FORMAT, attempt, PackedRecord.pack(record), receiver, wiringHash);
    StoredJson.write(file, letter);
    return letter;
  }

  /** Returns once the verdict is safe on disk. It never waits for the database or the receiver. */
  public void finish(Attempt attempt, RunRecord record) {
    store.post(file, write(attempt, record));
  }

  /** Forgets an attempt that was refused before anything was sent. */
  public void discard() {
    StoredJson.remove(file);
  }

  /** Lets go. An attempt that was not finished is then found as an interrupted one. */
  @Override
  public void close() {
    try {
      lock.close();
      Files.deleteIfExists(lockFile(file));
    } catch (IOException e) {
      // An empty lock file that is left behind does no harm.
    } finally {
      HELD_HERE.remove(key(file));
    }
  }
}
