package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import orrery.rigs.host.OrreryHome;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.History;
import picocli.CommandLine.Option;

/** The flag that names a history. */
final class HistoryOption {
  static final String USUAL = "history.db";

  @Option(
      names = "--db",
      paramLabel = "FILE|JDBC_URL",
      description =
          "An SQLite file, or jdbc:postgresql://HOST/NAME?user=USER."
              + " Default: history.db under ORRERY_HOME.")
  private @Nullable String named;

  /** The history that was named, or else the one in that file under Orrery's home. */
  History history(String otherwise, PrintWriter warnings) {
    return new History(database(otherwise), OrreryHome.folder(), warnings::println);
  }

  boolean isNamed() {
    return named != null;
  }

  /** Whether the history is an SQLite file that is not there. */
  boolean isMissing() {
    return database(USUAL).file().filter(Files::notExists).isPresent();
  }

  private Database database(String otherwise) {
    return named == null
        ? Database.file(OrreryHome.folder().resolve(otherwise))
        : Database.named(named, Path.of(""));
  }
}
