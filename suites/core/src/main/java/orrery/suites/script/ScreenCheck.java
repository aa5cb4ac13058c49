package orrery.suites.script;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.rigs.rig.ScreenSense;

/** The checks that need the screen sense. */
final class ScreenCheck {
  private static final String NO_SENSE = "this rig cannot see the screen";
  private static final String ONLY_A_PERSON =
      "a person can judge a picture, but cannot report dots";

  private ScreenCheck() {}

  /** What a seen screen comes to, and how to say what was seen. */
  private record Finding(Match match, String observed) {}

  /** The screen is as {@code expected}; {@code words} says the part of a screen that matters. */
  static Expectation shows(Screen expected, Function<Screen, String> words) {
    return execution ->
        look(
            execution,
            expected,
            words.apply(expected),
            seen -> compare(execution, expected, seen, words.apply(seen)));
  }

  static Expectation uniform(DotArea area, Dot dot, Screen any) {
    Screen expected =
        any.withDots(area.x(), area.y(), Dots.filled(area.width(), area.height(), dot));
    String all = "every dot " + Spelling.of(dot);
    return execution ->
        look(
            execution,
            expected,
            all,
            seen -> {
              Finding finding = compare(execution, expected, seen, area.of(seen).toString());
              return finding.match() == Match.HOLDS ? new Finding(Match.HOLDS, all) : finding;
            });
  }

  private static Finding compare(
      ScriptExecution execution, Screen expected, Screen seen, String observed) {
    Match match = expected.match(seen);
    if (match == Match.UNSURE && execution.textAsDots.rulesOut(expected, seen)) {
      return new Finding(Match.DIFFERS, ReportWording.screen(seen));
    }
    boolean wrong =
        match == Match.UNSURE && UnreadScreen.rulesOut(expected, seen, execution.bench().profile());
    return new Finding(wrong ? Match.DIFFERS : match, observed);
  }

  static Expectation lit(DotArea area) {
    return execution ->
        look(
            execution,
            Screen.unknown(execution.bench().profile().glass()),
            "some dot on",
            seen -> {
              if (execution.textAsDots.isDark(area, seen)) {
                return new Finding(Match.DIFFERS, ReportWording.screen(seen));
              }
              Dots dots = area.of(seen);
              Match otherwise = dots.has(Dot.UNKNOWN) ? Match.UNSURE : Match.DIFFERS;
              return new Finding(dots.has(Dot.ON) ? Match.HOLDS : otherwise, dots.toString());
            });
  }

  static Expectation distinct(DotArea area) {
    return execution -> {
      Check check =
          read(
              execution,
              area,
              "unlike each earlier one",
              dots -> {
                Match match = Match.HOLDS;
                for (Dots earlier : execution.distinct) {
                  match = match.and(opposite(alike(earlier, dots)));
                }
                execution.distinct.add(dots);
                return match;
              });
      // The first has nothing to differ from, so it cannot fail and is no pass.
      return execution.distinct.size() == 1 ? check.withVerdict(Verdict.RECORDED) : check;
    };
  }

  static Expectation keep(DotArea area, String name) {
    return execution ->
        recorded(
            read(
                execution,
                area,
                "",
                dots -> {
                  execution.keptDots.put(name, dots);
                  return Match.HOLDS;
                }));
  }

  static Expectation asKept(DotArea area, String name, boolean same) {
    return execution ->
        read(
            execution,
            area,
            (same ? "the same as " : "unlike ") + name,
            dots -> {
              Dots kept = execution.keptDots.get(name);
              Match alike = kept == null ? Match.UNSURE : alike(kept, dots);
              return same ? alike : opposite(alike);
            });
  }

  static Check record(ScriptExecution execution) {
    Screen any = Screen.unknown(execution.bench().profile().glass());
    return recorded(
        look(execution, any, "", seen -> new Finding(Match.HOLDS, ReportWording.screen(seen))));
  }

  private static Check recorded(Check check) {
    return check.verdict() == Verdict.PASS ? check.withVerdict(Verdict.RECORDED) : check;
  }

  private static Match alike(Dots one, Dots other) {
    if (one.width() != other.width() || one.height() != other.height()) {
      return Match.DIFFERS;
    }
    char unknown = Dot.UNKNOWN.symbol();
    return Match.of(one.rows(), other.rows(), unknown)
        .and(one.has(Dot.UNKNOWN) ? Match.UNSURE : Match.HOLDS);
  }

  private static Match opposite(Match match) {
    return match == Match.UNSURE ? match : Match.of(match == Match.DIFFERS);
  }

  private static Check read(
      ScriptExecution execution, DotArea area, String expected, Function<Dots, Match> judge) {
    return look(
        execution,
        Screen.unknown(execution.bench().profile().glass()),
        expected,
        seen -> new Finding(judge.apply(area.of(seen)), area.of(seen).toString()));
  }

  private static Check look(
      ScriptExecution execution, Screen expected, String words, Function<Screen, Finding> judge) {
    Optional<ScreenSense> sense = execution.bench().rig().senses().screen();
    if (sense.isEmpty()) {
      // The pause that a look would take: without it, commands pile up in a slow unit's buffer.
      execution.bench().pace();
      return Check.unobserved(Sense.SCREEN, "", words, NO_SENSE)
          .showing(new Check.Pictures(expected, null, ""));
    }
    Glass glass = execution.bench().profile().glass();
    ScreenSense.Sight sight = execution.look(sense.get(), expected);
    if (sight instanceof ScreenSense.Seen seen) {
      Finding finding = judge.apply(seen.screen());
      return check(finding, words, () -> UnreadScreen.reason(expected, seen.screen(), glass))
          .showing(new Check.Pictures(expected, seen.screen(), execution.lastPhoto()));
    }
    boolean asked = expected.contrast() == null && !expected.equals(Screen.unknown(glass));
    String unjudged =
        asked
            ? "the operator was not sure"
            : expected.contrast() == null ? ONLY_A_PERSON : UnreadScreen.NO_CONTRAST;
    Match match = ((ScreenSense.Judged) sight).match();
    return check(
            new Finding(match, match == Match.HOLDS ? words : "something else"),
            words,
            () -> unjudged)
        .judgedByPerson(asked)
        .showing(new Check.Pictures(expected, null, ""));
  }

  private static Check check(Finding finding, String expected, Supplier<String> whyUnsure) {
    return finding.match() == Match.UNSURE
        ? Check.unobserved(Sense.SCREEN, "", expected, whyUnsure.get())
        : Check.judged(
            Sense.SCREEN, finding.match() == Match.HOLDS, "", expected, finding.observed());
  }
}
