package orrery.reports.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.thread.BackgroundTask;
import orrery.reports.html.RunPage;
import orrery.reports.junit.JunitXml;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;

/** The folder that holds one run's record and reports. Files of other origin are left alone. */
public final class RunFolder {
  private static final String RECORD = "run.json";
  private static final String PROGRESS = "run.partial.jsonl";
  private static final Pattern RECORD_MARK =
      Pattern.compile("(?s)\"format\"\\s*:\\s*1\\s*,\\s*\"tool\".*\"seed\".*\"host\"");
  private static final int ROOM = 8 << 20;

  private final Path folder;
  private final OutputFile record;
  private final OutputFile partial;
  private final OutputFile junit;
  private final OutputFile page;
  private final AllureFiles allure;
  private @Nullable ProgressLog progress;

  private RunFolder(Path folder) {
    this.folder = folder;
    record = new OutputFile(folder.resolve(RECORD), RECORD_MARK);
    partial = new OutputFile(folder.resolve(PROGRESS), RECORD_MARK);
    junit = OutputFile.marked(folder.resolve("junit.xml"), JunitXml.MARK);
    page = OutputFile.marked(folder.resolve("index.html"), RunPage.MARK);
    allure = new AllureFiles(folder);
  }

  /**
   * Makes the folder, or takes over that of an earlier run. Throws {@link BadInput} if it cannot be
   * written, the disk is full, or a file that Orrery did not write is in the way.
   */
  public static RunFolder create(Path folder) {
    RunFolder made = new RunFolder(folder);
    OutputFile.requireRoom(folder, ROOM);
    made.outputs().forEach(OutputFile::requireFree);
    made.allure.requireFolders();
    return made;
  }

  /** The record in a run's folder, or in a record file. A killed run's is marked incomplete. */
  public static RunRecord read(Path place) {
    Path file = Files.isDirectory(place) ? place.resolve(RECORD) : place;
    try {
      if (Files.isRegularFile(place.resolve(PROGRESS))) {
        return ProgressLog.read(place.resolve(PROGRESS));
      }
      return RunJson.read(file.toString(), Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      throw new BadInput(
          Files.isDirectory(place)
              ? place + ": there is no run.json here. Name a folder that \"orrery run\" wrote."
              : place + ": there is no such folder.");
    } catch (AccessDeniedException e) {
      throw new BadInput(e.getFile() + ": you may not read this file.");
    } catch (IOException e) {
      throw new BadInput(file + ": cannot be read: " + e.getMessage());
    }
  }

  /** The page to open in a browser. */
  public Path page() {
    return page.file();
  }

  /** Starts a run. An earlier run's files go now, so that none is mistaken for this run's. */
  public synchronized void begin(RunRecord soFar) {
    try {
      for (OutputFile output : outputs()) {
        output.deleteIfOurs();
      }
      allure.deleteResults();
      allure.deleteDrafts();
    } catch (IOException e) {
      throw new BadInput(folder + ": the earlier run cannot be replaced: " + OutputFile.cause(e));
    }
    progress = new ProgressLog(partial.file(), soFar);
  }

  /** Keeps a finished case, which is the emulator's side of a hardware run if {@code reference}. */
  public void append(CaseResult result, boolean reference) {
    keep(new ProgressLog.Entry(reference ? null : result, reference ? result : null));
  }

  /** Writes the record, then every report. Throws {@link OutputFailure} if the disk refuses. */
  public synchronized void finish(RunRecord run) {
    record.write(out -> RunJson.write(run, out));
    if (progress != null) {
      progress = null;
      try {
        partial.deleteIfOurs();
      } catch (IOException e) {
        throw new OutputFailure(partial.file(), e);
      }
    }
    report(run);
  }

  /** Writes every report of this folder's run again, and for a killed run the record too. */
  public void remake(RunRecord run) {
    // A run whose progress is still there may have gone further since it was last reported.
    if (!Files.exists(record.file()) || Files.exists(partial.file())) {
      record.write(out -> RunJson.write(run, out));
    }
    report(run);
  }

  /** Throws {@link BadInput} if the folder holds a run other than this one. */
  public RunFolder requireNoOtherThan(RunRecord run) {
    if (holdsRun(folder) && !isSameRun(read(folder), run)) {
      throw new BadInput(folder + " holds another run. Choose another folder with --out.");
    }
    return this;
  }

  private static boolean isSameRun(RunRecord one, RunRecord other) {
    return one.equals(other) || (!one.complete() && one.started().equals(other.started()));
  }

  static boolean holdsRun(Path folder) {
    return Files.exists(folder.resolve(RECORD)) || Files.exists(folder.resolve(PROGRESS));
  }

  private void report(RunRecord run) {
    // Allure takes as long as all the rest, so it gets the other core.
    BackgroundTask<RunRecord> slow =
        new BackgroundTask<>(
            () -> {
              allure.write(run);
              return run;
            });
    try {
      junit.write(out -> JunitXml.write(run, out));
      page.write(out -> RunPage.write(run, out));
    } finally {
      slow.result();
    }
  }

  private synchronized void keep(ProgressLog.Entry entry) {
    Objects.requireNonNull(progress, "begin comes first").add(entry);
  }

  private List<OutputFile> outputs() {
    return List.of(record, partial, junit, page, allure.report());
  }
}
