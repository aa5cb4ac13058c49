package orrery.rigs.capture;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import orrery.rigs.capture.CaptureFormat.Damaged;

/** The rows of a CSV capture that have a time in one column. */
final class CsvRows implements Closeable {
  private static final int LONGEST_TIME = 64;

  private final TextPieces lines;
  private final char separator;
  private final int timeColumn;
  private @Nullable Instant firstDate;
  private long nanos = Long.MIN_VALUE;
  private int from;
  private int to;

  CsvRows(Path path, char separator, int timeColumn) throws IOException {
    this.separator = separator;
    this.timeColumn = timeColumn;
    lines = new TextPieces(path);
    lines.nextLine();
  }

  /** Moves to the next row; false if there is none. */
  boolean next() throws IOException {
    while (lines.nextLine()) {
      select(timeColumn);
      if (from < to) {
        long next = time(lines.text(from, Math.min(to, from + LONGEST_TIME)));
        if (next < nanos) {
          throw lines.damaged("its time is earlier than that of the row before it.");
        }
        nanos = next;
        return true;
      }
      // A channel with a time column of its own may run out of changes before the others do.
      select(timeColumn + 1);
      if (from < to) {
        throw lines.damaged("this row has levels but no time.");
      }
    }
    return false;
  }

  long nanos() {
    return nanos;
  }

  boolean isHigh(int column) throws Damaged {
    select(column);
    if (to - from != 1 || (lines.at(from) != '0' && lines.at(from) != '1')) {
      throw lines.damaged(
          "column %s of %s is not 0 or 1. Export digital channels, with a column for each."
              .formatted(column + 1, lines.quoted()));
    }
    return lines.at(from) == '1';
  }

  /** Finds a cell without its blanks and quotes. One that the row lacks is empty. */
  private void select(int column) {
    from = 0;
    for (int passed = 0; passed < column && from < lines.length(); from++) {
      passed += lines.at(from) == separator ? 1 : 0;
    }
    to = from;
    while (to < lines.length() && lines.at(to) != separator) {
      to++;
    }
    while (from < to && isPadding(from)) {
      from++;
    }
    while (from < to && isPadding(to - 1)) {
      to--;
    }
  }

  private boolean isPadding(int index) {
    return lines.at(index) == ' ' || lines.at(index) == '"';
  }

  private long time(String text) throws Damaged {
    double found;
    try {
      found = text.indexOf('T') > 0 ? sinceFirstDate(text) : seconds(text) * 1e9;
    } catch (NumberFormatException | DateTimeException | ArithmeticException e) {
      found = Double.NaN;
    }
    if (Double.isNaN(found) || Math.abs(found) > CaptureFormat.LATEST) {
      throw lines.damaged(lines.quoted() + " has no time in seconds where one is due.");
    }
    return Math.round(found);
  }

  /** A spreadsheet that parts cells with semicolons writes a decimal comma. */
  private static double seconds(String text) {
    return new BigDecimal(text.replace(',', '.')).doubleValue();
  }

  private double sinceFirstDate(String text) {
    Instant date = OffsetDateTime.parse(text).toInstant();
    if (firstDate == null) {
      firstDate = date;
    }
    return (double) Duration.between(firstDate, date).toNanos();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
