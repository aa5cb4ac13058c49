package orrery.reports.store;

import java.io.IOException;
import java.nio.file.Path;

/** A report could not be written, though its folder was fine at first. Commands exit with 3. */
public final class OutputFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OutputFailure(Path file, IOException cause) {
    super(file + ": cannot be written: " + OutputFile.cause(cause), cause);
  }
}
