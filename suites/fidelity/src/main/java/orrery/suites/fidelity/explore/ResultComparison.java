package orrery.suites.fidelity.explore;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/** Compares what two units recorded after the same steps, and words the first difference. */
final class ResultComparison {
  private ResultComparison() {}

  /** The lines that record everything that a model can show. */
  static List<String> observations(Profile profile) {
    List<String> lines =
        new ArrayList<>(
            List.of("record reply", "record screen", "record backlight", "record brightness"));
    IntStream.rangeClosed(1, profile.gpos()).forEach(number -> lines.add("record gpo " + number));
    return lines;
  }

  /** What only one side observed is no difference. */
  static Optional<FoundDifference> of(
      List<String> steps, CaseResult subject, CaseResult reference, Glass glass) {
    Map<String, Check> seen = recorded(subject);
    Map<String, Check> wanted = recorded(reference);
    Check reply = wanted.get("record reply");
    for (Check expected : wanted.values()) {
      Check actual = seen.get(expected.step());
      Optional<FoundDifference> difference =
          actual == null ? Optional.empty() : between(steps, actual, expected, glass);
      if (difference.isPresent()
          && reply != null
          && !reply.equals(expected)
          && !reply.observed().equals("nothing")) {
        // A reply that the script leaves unread would fail it on both sides.
        List<String> lines = new ArrayList<>(List.of(expectation(reply)));
        lines.addAll(difference.get().expectations());
        return Optional.of(new FoundDifference(steps, lines, difference.get().subject()));
      }
      if (difference.isPresent()) {
        return difference;
      }
    }
    if (reply != null && subject.verdict() == Verdict.FAIL && reference.verdict() != Verdict.FAIL) {
      Check failed =
          subject.checks().stream()
              .filter(c -> c.verdict() == Verdict.FAIL)
              .findFirst()
              .orElseThrow();
      return Optional.of(
          new FoundDifference(
              steps, List.of(expectation(reply)), failed.step() + " gave " + failed.observed()));
    }
    return Optional.empty();
  }

  /** How many observations both sides made. */
  static int common(CaseResult subject, CaseResult reference) {
    return (int)
        recorded(subject).keySet().stream().filter(recorded(reference)::containsKey).count();
  }

  private static Map<String, Check> recorded(CaseResult result) {
    Map<String, Check> checks = new LinkedHashMap<>();
    result.checks().stream()
        .filter(c -> c.verdict() == Verdict.RECORDED)
        .forEach(c -> checks.put(c.step(), c));
    return checks;
  }

  private static Optional<FoundDifference> between(
      List<String> steps, Check actual, Check expected, Glass glass) {
    Check.Pictures seen = actual.pictures();
    Check.Pictures wanted = expected.pictures();
    if (seen != null && wanted != null && seen.seen() != null && wanted.seen() != null) {
      return screens(steps, seen.seen(), wanted.seen(), glass);
    }
    return actual.observed().equals(expected.observed())
        ? Optional.empty()
        : Optional.of(
            new FoundDifference(
                steps, List.of(expectation(expected)), what(actual) + " " + actual.observed()));
  }

  private static String expectation(Check recorded) {
    if (recorded.sense() != Sense.REPLY) {
      return "expect " + what(recorded) + " " + recorded.observed();
    }
    return recorded.observed().equals("nothing")
        ? "expect silence"
        : "expect reply hex " + recorded.observed();
  }

  private static String what(Check recorded) {
    return recorded.step().substring("record ".length());
  }

  private static Optional<FoundDifference> screens(
      List<String> steps, Screen seen, Screen wanted, Glass glass) {
    for (int row = 0; row < glass.rows(); row++) {
      String text = plain(wanted.rows().get(row));
      if (Match.of(List.of(text), List.of(seen.rows().get(row)), Screen.UNKNOWN) == Match.DIFFERS) {
        String line =
            "expect row "
                + (row + 1)
                + " \""
                + text.stripTrailing()
                    .replace("\\", "\\\\")
                    .replace("\"", "\\\"")
                    .replace("{", "\\x7B")
                    .replace(String.valueOf(Screen.UNKNOWN), "\\?")
                + "\"";
        return Optional.of(
            new FoundDifference(
                steps, List.of(line), "row " + (row + 1) + " is \"" + seen.rows().get(row) + "\""));
      }
    }
    if (wanted.cursor() != null
        && seen.cursor() != null
        && !wanted.cursor().equals(seen.cursor())) {
      return Optional.of(
          new FoundDifference(
              steps, List.of("expect cursor " + wanted.cursor()), "cursor " + seen.cursor()));
    }
    if (wanted.contrast() != null
        && seen.contrast() != null
        && !wanted.contrast().equals(seen.contrast())) {
      return Optional.of(
          new FoundDifference(
              steps,
              List.of("expect contrast " + wanted.contrast()),
              "contrast " + seen.contrast()));
    }
    return dots(steps, seen, wanted, glass);
  }

  /** A row with only its ASCII kept: which slot or code draws a shape is an open question. */
  private static String plain(String row) {
    return row.replaceAll("[^ -~]", String.valueOf(Screen.UNKNOWN));
  }

  private static Optional<FoundDifference> dots(
      List<String> steps, Screen seen, Screen wanted, Glass glass) {
    for (int y = 0; y < glass.height(); y++) {
      for (int x = 0; x < glass.width(); x++) {
        Dot want = wanted.dots().at(x, y);
        Dot got = seen.dots().at(x, y);
        if (want != got
            && want != Dot.UNKNOWN
            && got != Dot.UNKNOWN
            && !isSameLetter(seen, wanted, glass, x, y)) {
          int left = x - x % glass.cellWidth();
          int top = y - y % glass.cellHeight();
          List<String> lines = new ArrayList<>(List.of("expect dots " + left + " " + top));
          wanted
              .dots()
              .crop(
                  left, top, Math.min(glass.cellWidth(), glass.width() - left), glass.cellHeight())
              .rows()
              .forEach(row -> lines.add("  |" + row + "|"));
          return Optional.of(
              new FoundDifference(
                  steps, lines, "the dot at (" + x + ", " + y + ") is " + Spelling.of(got)));
        }
      }
    }
    return Optional.empty();
  }

  // Two units may draw the same letter differently.
  private static boolean isSameLetter(Screen seen, Screen wanted, Glass glass, int x, int y) {
    int column = x / glass.cellWidth();
    int row = y / glass.cellHeight();
    if (column >= glass.columns()) {
      return false;
    }
    char letter = wanted.rows().get(row).charAt(column);
    char other = seen.rows().get(row).charAt(column);
    return letter > ' ' && letter <= '~' && (other == letter || other == Screen.UNKNOWN);
  }
}
