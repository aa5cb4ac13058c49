package orrery.reports.console;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Screen;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;
import orrery.reports.summary.MarkedBytes;
import orrery.reports.summary.ReportWording;

/** The one form in which every report states a failure. */
public final class FailureText {
  private static final int MOST_CHECKS = 3;
  private static final int LONGEST_VALUE = 200;

  private FailureText() {}

  /** A case that failed or broke, beside the emulator's result for it if there is one. */
  public static String of(Unit unit, CaseResult result, @Nullable CaseResult reference) {
    List<String> lines = new ArrayList<>();
    if (!result.deviation().isEmpty()) {
      lines.add("known:    " + result.deviation());
    }
    lines.addAll(result.reason().lines().toList());
    Map<String, Check> emulator = CheckPairs.of(reference);
    List<Map.Entry<String, Check>> failed =
        CheckPairs.of(result).entrySet().stream()
            .filter(step -> step.getValue().verdict() == Verdict.FAIL)
            .toList();
    failed.stream()
        .limit(MOST_CHECKS)
        .forEach(step -> lines.addAll(check(unit, step.getValue(), emulator.get(step.getKey()))));
    if (failed.size() > MOST_CHECKS) {
      lines.add("... and " + ReportWording.count(failed.size() - MOST_CHECKS, "more failed check"));
    }
    if (!result.again().isEmpty()) {
      lines.add("again:    " + result.again());
    }
    String citation = ReportWording.citation(unit, result.clauses());
    StringBuilder text =
        new StringBuilder(result.excused() ? "KNOWN" : result.verdict().name())
            .append(' ')
            .append(result.id())
            .append(citation.isEmpty() ? "" : "  (" + citation + ")");
    lines.forEach(line -> text.append("\n  ").append(line.stripTrailing()));
    return ReportWording.printable(text + "\n");
  }

  private static List<String> check(Unit unit, Check check, @Nullable Check reference) {
    List<String> lines = new ArrayList<>();
    lines.add((check.place() + "   " + check.step()).strip());
    List<String> picture = picture(unit, check, reference);
    if (!picture.isEmpty()) {
      lines.addAll(picture);
      lines.addAll(check.hint().lines().toList());
      return lines;
    }
    lines.add(labelled("expected", shortened(check.expected())));
    if (reference != null && reference.wasObserved()) {
      lines.add(labelled("emulator", observed(reference)));
    }
    lines.add(labelled(ReportWording.side(unit), observed(check) + "      " + check.hint()));
    String carets = MarkedBytes.carets(shortened(check.expected()), shortened(check.observed()));
    if (!carets.isEmpty()) {
      lines.add(labelled("", carets));
    }
    return lines;
  }

  private static List<String> picture(Unit unit, Check check, @Nullable Check reference) {
    Check.Pictures pictures = check.pictures();
    if (pictures == null || pictures.seen() == null) {
      return List.of();
    }
    Map<String, Screen> screens = new LinkedHashMap<>();
    screens.put("expected", pictures.expected());
    Optional.ofNullable(reference).flatMap(Check::seen).ifPresent(s -> screens.put("emulator", s));
    screens.put(ReportWording.side(unit), pictures.seen());
    return ScreenText.differences(screens);
  }

  private static String observed(Check check) {
    return shortened(check.observed())
        + (check.afterUs() == null ? "" : "  after " + ReportWording.micros(check.afterUs()))
        + (check.byPerson() ? "  (judged by a person)" : "");
  }

  private static String shortened(String value) {
    return value.isEmpty() ? "nothing" : ReportWording.shortened(value, LONGEST_VALUE);
  }

  private static String labelled(String label, String value) {
    return "%-10s%s".formatted(label, value.replace("\n", "\n" + " ".repeat(12)));
  }
}
