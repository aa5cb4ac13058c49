package orrery.suites.line.history;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import orrery.fixtures.input.BadInput;
import orrery.reports.record.RunRecord;
import orrery.reports.store.RunJson;

/** A run record as the history stores it: {@code run.json}, compressed with gzip. */
final class PackedRecord {
  private PackedRecord() {}

  static byte[] pack(RunRecord record) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(RunJson.write(record).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** Throws {@link BadInput} if it is damaged, or of a later release. */
  static RunRecord unpack(String attempt, byte[] packed) {
    String name = "the record of attempt " + attempt;
    try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return RunJson.read(name, new String(gzip.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new BadInput(name + " is damaged.");
    }
  }
}
