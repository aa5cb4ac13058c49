package orrery.reports.store;

import io.qameta.allure.AllureResultsWriteException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.output.AtomicFile;
import orrery.reports.allure.AllureEnvironment;
import orrery.reports.allure.AllureReport;
import orrery.reports.allure.AllureResults;
import orrery.reports.record.RunRecord;

/** The two Allure folders of a run. Other tools' results may share the first, and are kept. */
final class AllureFiles {
  private final Path run;
  private final Path results;
  private final Path reportFolder;

  AllureFiles(Path run) {
    this.run = run;
    results = run.resolve("allure-results");
    reportFolder = run.resolve("allure-report");
  }

  OutputFile report() {
    return OutputFile.marked(reportFolder.resolve("index.html"), AllureReport.MARK);
  }

  void requireFolders() {
    Stream.of(results, reportFolder)
        .filter(folder -> Files.exists(folder, LinkOption.NOFOLLOW_LINKS))
        .forEach(folder -> OutputFile.requireRoom(folder, 0));
  }

  void deleteResults() throws IOException {
    for (Path file : files(results)) {
      String name = String.valueOf(file.getFileName());
      if (AllureResults.NAMES.matcher(name).matches()) {
        Files.delete(file);
      } else if (AllureEnvironment.FILES.contains(name)) {
        OutputFile.marked(file, AllureEnvironment.MARK).deleteIfOurs();
      }
    }
  }

  /** The results are written apart first, so that the report holds this run and nothing else. */
  void write(RunRecord record) {
    Path draft = AtomicFile.draftIn(run);
    try {
      Files.createDirectory(draft);
      try {
        AllureResults.write(record, draft);
        report().write(out -> AllureReport.write(record, draft, out));
        publish(draft);
      } finally {
        discard(draft);
      }
    } catch (IOException e) {
      throw new OutputFailure(results, e);
    } catch (AllureResultsWriteException e) {
      throw new OutputFailure(
          results, e.getCause() instanceof IOException cause ? cause : new IOException(e));
    }
  }

  /** Removes the drafts of a process that was killed while it wrote its reports. */
  void deleteDrafts() throws IOException {
    for (Path folder : List.of(run, reportFolder)) {
      for (Path file : files(folder)) {
        if (AtomicFile.DRAFT.matcher(String.valueOf(file.getFileName())).matches()
            && !Files.isSymbolicLink(file)) {
          discard(file);
        }
      }
    }
  }

  private static void discard(Path draft) throws IOException {
    for (Path file : files(draft)) {
      Files.delete(file);
    }
    Files.deleteIfExists(draft);
  }

  private void publish(Path draft) throws IOException {
    if (!Files.exists(results)) {
      Files.move(draft, results);
      return;
    }
    deleteResults();
    for (Path file : files(draft)) {
      Path target = results.resolve(file.getFileName());
      if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
        Files.move(file, target);
      }
    }
  }

  private static List<Path> files(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
