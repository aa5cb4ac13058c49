package orrery.reports.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;

/**
 * What a run has done so far, a line of JSON at a time: the record as it began, then each unit and
 * case. A process that is killed leaves at worst half a last line.
 */
final class ProgressLog {
  private final Path file;
  private boolean broken;

  /** One line after the first. It holds one of the two. */
  record Entry(@Nullable CaseResult result, @Nullable CaseResult reference) {}

  ProgressLog(Path file, RunRecord begun) {
    this.file = file;
    write(begun, false);
  }

  void add(Entry entry) {
    write(entry, true);
  }

  private void write(Object value, boolean append) {
    if (broken) {
      return;
    }
    // Not a channel, which an interrupt would close.
    try (OutputStream out = new FileOutputStream(file.toFile(), append)) {
      out.write(
          (JsonMapping.JSON.writeValueAsString(value) + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      // A disk that fills must not abandon a unit in mid-case. The whole record is still in
      // memory, and writing it at the end either works or says why not.
      broken = true;
    }
  }

  static RunRecord read(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    List<String> lines = text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    RunRecord begun = RunJson.read(file.toString(), lines.isEmpty() ? "" : lines.get(0));
    List<CaseResult> cases = new ArrayList<>(begun.cases());
    List<CaseResult> reference = new ArrayList<>(begun.reference());
    for (int i = 1; i < lines.size(); i++) {
      Entry entry = entry(lines.get(i), file + ":" + (i + 1));
      Optional.ofNullable(entry.result()).ifPresent(cases::add);
      Optional.ofNullable(entry.reference()).ifPresent(reference::add);
    }
    reference.removeIf(
        result -> begun.units().stream().noneMatch(unit -> unit.model().equals(result.model())));
    return RecordValidation.require(
        file.toString(),
        new RunRecord(
            begun.format(),
            begun.tool(),
            begun.started(),
            begun.durationMs(),
            begun.seed(),
            begun.host(),
            false,
            begun.stopped(),
            begun.warnings(),
            begun.units(),
            cases,
            reference,
            List.of()));
  }

  private static Entry entry(String line, String place) {
    try {
      return JsonMapping.JSON.readValue(line, Entry.class);
    } catch (JsonProcessingException e) {
      throw new BadInput(place + ": this line of the run's progress is damaged.");
    }
  }
}
