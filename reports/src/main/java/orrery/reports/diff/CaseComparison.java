package orrery.reports.diff;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.diff.RunGroup.Result;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.ScreenDifference;

/** Compares what two sides did in one case, step by step. */
final class CaseComparison {
  private static final String OWN_STEPS = "the sides check different things";

  private final CaseRuns before;
  private final CaseRuns after;
  private final Glass glass;
  private final List<DiffFinding.Step> differences = new ArrayList<>();
  private final Set<String> gaps = new LinkedHashSet<>();
  private int compared;

  private CaseComparison(CaseRuns before, CaseRuns after) {
    this.before = before;
    this.after = after;
    glass = (before.all().isEmpty() ? after : before).all().get(0).unit().glass();
  }

  /** Nothing if the case has no checks, so that its measurements say all there is to say. */
  static Optional<DiffFinding> of(
      String model, String id, List<Result> before, List<Result> after) {
    CaseComparison comparison =
        new CaseComparison(CaseRuns.of("before", before), CaseRuns.of("after", after));
    comparison.compare();
    return comparison.compared == 0 && comparison.gaps.isEmpty()
        ? Optional.empty()
        : Optional.of(comparison.finding(model, id));
  }

  private void compare() {
    for (CaseRuns side : List.of(before, after)) {
      if (side.all().isEmpty()) {
        gaps.add("only " + other(side).name() + " has the case");
      } else if (side.ran().isEmpty()) {
        CaseResult result = side.all().get(0).result();
        boolean both = other(side).ran().isEmpty() && !other(side).all().isEmpty();
        gaps.add(
            both
                ? "neither side ran the case"
                : side.name() + ", " + ReportWording.outcome(result));
      }
    }
    if (gaps.isEmpty()) {
      readings();
      Set<String> keys = new LinkedHashSet<>(after.steps().keySet());
      keys.addAll(before.steps().keySet());
      keys.forEach(this::step);
      Result was = before.ran().get(0);
      Result now = after.ran().get(0);
      if (differences.isEmpty()
          && gaps.contains(OWN_STEPS)
          && !was.unit().manual().equals(now.unit().manual())) {
        CrossModelComparison.difference(glass, was.result(), now.result())
            .ifPresent(differences::add);
        compared += differences.size();
      }
    }
  }

  private void readings() {
    Map<String, String> was = before.readings();
    Map<String, String> now = after.readings();
    now.forEach(
        (clause, taken) -> {
          if (was.containsKey(clause)) {
            compared++;
            if (!taken.equals(was.get(clause))) {
              differences.add(new DiffFinding.Step("reading of " + clause, was.get(clause), taken));
            }
          }
        });
  }

  private void step(String key) {
    List<Check> was = before.observed(key);
    List<Check> now = after.observed(key);
    if (was.isEmpty() || now.isEmpty()) {
      oneSided(key, was.isEmpty() ? after : before);
      return;
    }
    Optional<Check> gone = unlikeAll(was, now);
    Optional<Check> come = unlikeAll(now, was);
    if ((gone.isPresent() || come.isPresent()) && mayBeTheHost(was, now)) {
      gaps.add("what was recorded differs, but may be the host's timing: repeat both runs");
    } else if (gone.isPresent() || come.isPresent()) {
      compared++;
      differ(was, now, gone.orElse(was.get(0)).seen(), come.orElse(now.get(0)).seen());
    } else if (now.stream()
        .anyMatch(one -> was.stream().anyMatch(other -> match(one, other) == Match.HOLDS))) {
      compared++;
    } else {
      gaps.add("a person cannot say whether two screens were the same");
    }
  }

  /**
   * What a measuring case records on the way, such as which bytes an overrun lost, rests on one
   * trial against a real clock. It counts once each side has repeated it.
   */
  private boolean mayBeTheHost(List<Check> was, List<Check> now) {
    boolean timed =
        Stream.concat(before.ran().stream(), after.ran().stream())
            .anyMatch(each -> each.unit().rig().real() && !each.result().measurements().isEmpty());
    boolean recorded =
        Stream.concat(was.stream(), now.stream())
            .allMatch(check -> check.verdict() == Verdict.RECORDED);
    boolean repeated =
        Stream.of(was, now)
            .allMatch(
                checks ->
                    checks.size() > 1
                        && checks.stream().map(Check::observed).distinct().count() == 1);
    return timed && recorded && !repeated;
  }

  private void oneSided(String key, CaseRuns having) {
    CaseRuns lacking = other(having);
    List<Check> seen = having.observed(key);
    if (lacking.steps().containsKey(key) || seen.isEmpty()) {
      Sense sense =
          lacking
              .steps()
              .getOrDefault(key, having.steps().getOrDefault(key, List.of()))
              .get(0)
              .sense();
      gaps.add(
          (seen.isEmpty() ? "neither side" : "only " + having.name()) + " observed the " + sense);
    } else if (seen.stream()
        .anyMatch(check -> check.verdict() == Verdict.FAIL && lacking.wouldHaveSeen(check))) {
      compared++;
      differ(before.observed(key), after.observed(key), Optional.empty(), Optional.empty());
    } else {
      gaps.add(OWN_STEPS);
    }
  }

  /** Something that a unit on one side did and none on the other. */
  private Optional<Check> unlikeAll(List<Check> these, List<Check> those) {
    return these.stream()
        .filter(one -> those.stream().allMatch(other -> match(one, other) == Match.DIFFERS))
        .findFirst();
  }

  private Match match(Check one, Check other) {
    return CheckPairs.compare(glass, one, other);
  }

  private void differ(
      List<Check> was, List<Check> now, Optional<Screen> wasSeen, Optional<Screen> nowSeen) {
    Check any = (now.isEmpty() ? was : now).get(0);
    String wasWords = before.words(was);
    String nowWords = after.words(now);
    if (wasWords.equals(nowWords)) {
      // What the step asked about is alike in words, so the difference lies elsewhere.
      wasWords = elsewhere(wasWords, was, wasSeen, nowSeen);
      nowWords = elsewhere(nowWords, now, nowSeen, wasSeen);
    }
    DiffFinding.Step step = new DiffFinding.Step(any.step(), wasWords, nowWords, wasSeen, nowSeen);
    // A question's own check repeats its reading, and adds only the screens.
    differences.removeIf(
        each ->
            each.step().startsWith("reading of ")
                && each.before().equals(step.before())
                && each.after().equals(step.after()));
    if (differences.isEmpty() || !differences.get(differences.size() - 1).equals(step)) {
      differences.add(step);
    }
  }

  private static String elsewhere(
      String words, List<Check> checks, Optional<Screen> seen, Optional<Screen> other) {
    return seen.flatMap(
            one ->
                other
                    .filter(that -> ScreenDifference.sameSize(one, that))
                    .map(that -> ScreenDifference.firstOf(one, that)))
        .filter(place -> !place.isEmpty())
        .orElse(
            checks.stream().anyMatch(check -> check.verdict() == Verdict.FAIL)
                ? words + ", which fails"
                : words);
  }

  private DiffFinding finding(String model, String id) {
    Kind kind = kind();
    List<Clause> clauses = (after.all().isEmpty() ? before : after).all().get(0).clauses();
    Optional<DiffFinding.Step> first = differences.stream().findFirst();
    return new DiffFinding(
        kind,
        model,
        id,
        before.summary(first.map(DiffFinding.Step::before)),
        after.summary(first.map(DiffFinding.Step::after)),
        kind == Kind.NOT_COMPARABLE ? String.join("; ", gaps) : "",
        "",
        new DiffFinding.Checks(id, clauses, compared, List.copyOf(differences)));
  }

  private Kind kind() {
    if (differences.isEmpty()) {
      return gaps.isEmpty() ? Kind.SAME : Kind.NOT_COMPARABLE;
    }
    if (after.failing() > before.failing()) {
      return Kind.REGRESSED;
    }
    return after.failing() == 0 && before.failing() > 0 ? Kind.FIXED : Kind.CHANGED;
  }

  private CaseRuns other(CaseRuns side) {
    return side.name().equals(before.name()) ? after : before;
  }
}
