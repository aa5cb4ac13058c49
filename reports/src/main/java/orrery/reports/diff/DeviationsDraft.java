package orrery.reports.diff;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.UnitRun;

/**
 * A file of known deviations with a run's failures added to it.
 *
 * @param added how many entries are new
 */
public record DeviationsDraft(String text, int added) {
  private static final String START =
      """
      # Known deviations: failures that are accepted, each with its reason.
      format: 1
      deviations:
      """;
  private static final Pattern ENTRY = Pattern.compile("(?m)^( *)- ");

  /** Adds the failures that a file does not yet list. Its entries and comments stay. */
  public static DeviationsDraft of(Path file, RunRecord run, String reason) {
    UserText old = Files.exists(file) ? UserText.read(file) : new UserText(file.toString(), "");
    Deviations known = Deviations.read(old);
    Matcher first = ENTRY.matcher(old.text());
    int indent = first.find() ? first.group(1).length() : 2;
    StringBuilder text =
        new StringBuilder(old.text().isBlank() ? START : old.text().stripTrailing() + "\n");
    int added = 0;
    for (UnitRun each : UnitRun.of(run)) {
      for (CaseResult result : each.cases()) {
        if (result.verdict() == Verdict.FAIL
            && !known.apply(each.unit(), result.withDeviation("")).excused()) {
          text.append(
              entry(
                      each.unit(),
                      result.id(),
                      Deviation.failed(result).stream()
                          .map(Deviation.Failure::of)
                          .distinct()
                          .toList(),
                      result.excused() ? result.deviation() : reason)
                  .indent(indent));
          added++;
        }
      }
      Unit unit = each.unit().withDeviation("");
      if (!unit.mismatch().isEmpty() && readBack(file, text).apply(unit).deviation().isEmpty()) {
        Deviation.Failure failure =
            new Deviation.Failure(Deviations.MISMATCH_STEP, unit.mismatch());
        text.append(entry(unit, Deviations.MISMATCH, List.of(failure), reason).indent(indent));
        added++;
      }
    }
    readBack(file, text);
    return new DeviationsDraft(text.toString(), added);
  }

  private static Deviations readBack(Path file, CharSequence text) {
    try {
      return Deviations.read(new UserText(file.toString(), text.toString()));
    } catch (BadInput e) {
      throw new BadInput(
          file
              + ": entries can be added only if the file ends with \"deviations:\" and its list."
              + " Write a new file and copy them over.");
    }
  }

  private static String entry(
      Unit unit, String id, List<Deviation.Failure> failures, String reason) {
    List<String> lines = new ArrayList<>();
    lines.add("- model: " + quoted(unit.model()));
    lines.add("  firmware: " + (unit.version().length() == 2 ? "0x" + unit.version() : "any"));
    lines.add("  case: " + quoted(id));
    lines.add("  reason: " + quoted(reason));
    lines.add("  failures:");
    for (Deviation.Failure failure : failures) {
      lines.add("    - step: " + quoted(failure.step()));
      if (!failure.observed().isEmpty()) {
        lines.add("      observed: " + quoted(failure.observed()));
      }
    }
    return String.join("\n", lines);
  }

  /** Only ASCII and letters stand as they are, since reading straightens quotes and blanks. */
  private static String quoted(String text) {
    StringBuilder yaml = new StringBuilder("\"");
    for (int code : text.codePoints().toArray()) {
      if (code == '"' || code == '\\') {
        yaml.append('\\').appendCodePoint(code);
      } else if ((code >= ' ' && code <= '~') || Character.isLetter(code)) {
        yaml.appendCodePoint(code);
      } else {
        yaml.append(code == '\n' ? "\\n" : (code > 0xFFFF ? "\\U%08X" : "\\u%04X").formatted(code));
      }
    }
    return yaml.append('"').toString();
  }
}
