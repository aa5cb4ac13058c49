package orrery.reports.diff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.reports.diff.Batch.Result;
import orrery.reports.diff.Finding.Kind;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.Steps;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.Words;

/** Compares what two sides did in one case, step by step. */
final class CaseComparison {
  private static final int LONGEST_SUMMARY = 90;
  private static final String OWN_STEPS = "the sides check different things";

  private final Side before;
  private final Side after;
  private final Glass glass;
  private final List<Finding.Step> differences = new ArrayList<>();
  private final Set<String> gaps = new LinkedHashSet<>();
  private int compared;

  /** The results of one side's runs, and the checks of those that ran by step. */
  private record Side(
      String name, List<Result> all, List<Result> ran, Map<String, List<Check>> steps) {
    static Side of(String name, List<Result> all) {
      List<Result> ran = all.stream().filter(each -> each.result().ran()).toList();
      Map<String, List<Check>> steps = new LinkedHashMap<>();
      for (Result each : ran) {
        Steps.of(each.result())
            .forEach((key, check) -> steps.computeIfAbsent(key, k -> new ArrayList<>()).add(check));
      }
      return new Side(name, all, ran, steps);
    }

    List<Check> observed(String key) {
      return steps.getOrDefault(key, List.of()).stream().filter(Check::wasObserved).toList();
    }

    double failing() {
      return ran.stream().filter(each -> each.result().verdict() == Verdict.FAIL).count()
          / (double) ran.size();
    }

    /** Whether it would have noted this failure, had it happened. */
    boolean wouldHaveSeen(Check failure) {
      return ran.stream()
          .anyMatch(
              each ->
                  Steps.ranThrough(each.result())
                      && each.unit().rig().senses().contains(failure.sense()));
    }

    String verdicts() {
      return all.isEmpty()
          ? "no such case"
          : tallied(
              all.stream().map(each -> each.result().verdict().toString()).toList(), all.size());
    }
  }

  private CaseComparison(Side before, Side after) {
    this.before = before;
    this.after = after;
    glass = (before.all().isEmpty() ? after : before).all().get(0).unit().glass();
  }

  /** Nothing if the case has no checks, so that its measurements say all there is to say. */
  static Optional<Finding> of(String model, String id, List<Result> before, List<Result> after) {
    CaseComparison comparison =
        new CaseComparison(Side.of("before", before), Side.of("after", after));
    comparison.compare();
    return comparison.compared == 0 && comparison.gaps.isEmpty()
        ? Optional.empty()
        : Optional.of(comparison.finding(model, id));
  }

  private void compare() {
    for (Side side : List.of(before, after)) {
      if (side.all().isEmpty()) {
        gaps.add("only " + other(side).name() + " has the case");
      } else if (side.ran().isEmpty()) {
        CaseResult result = side.all().get(0).result();
        boolean both =
            other(side).ran().isEmpty()
                && !other(side).all().isEmpty()
                && other(side).all().get(0).result().reason().equals(result.reason());
        gaps.add((both ? "on both sides" : side.name()) + ", " + Words.outcome(result));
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
        SameBytes.difference(glass, was.result(), now.result()).ifPresent(differences::add);
        compared += differences.size();
      }
    }
  }

  private void readings() {
    Map<String, String> was = UnitRun.readings(before.ran().stream().map(Result::result).toList());
    Map<String, String> now = UnitRun.readings(after.ran().stream().map(Result::result).toList());
    now.forEach(
        (clause, taken) -> {
          if (was.containsKey(clause)) {
            compared++;
            if (!taken.equals(was.get(clause))) {
              differences.add(new Finding.Step("reading of " + clause, was.get(clause), taken));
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
    if (gone.isPresent() || come.isPresent()) {
      compared++;
      differ(was, now, gone.orElse(was.get(0)).seen(), come.orElse(now.get(0)).seen());
    } else if (now.stream()
        .anyMatch(one -> was.stream().anyMatch(other -> match(one, other) == Match.HOLDS))) {
      compared++;
    } else {
      gaps.add("a person cannot say whether two screens were the same");
    }
  }

  private void oneSided(String key, Side having) {
    Side lacking = other(having);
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
    return Steps.compare(glass, one, other);
  }

  private void differ(
      List<Check> was, List<Check> now, Optional<Screen> wasSeen, Optional<Screen> nowSeen) {
    Check any = (now.isEmpty() ? was : now).get(0);
    Finding.Step step =
        new Finding.Step(any.step(), words(was, before), words(now, after), wasSeen, nowSeen);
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

  private static String words(List<Check> checks, Side side) {
    return checks.isEmpty()
        ? "no such failure"
        : tallied(
            checks.stream().map(check -> Words.observed(Steps.did(check))).toList(),
            side.ran().size());
  }

  private static String tallied(List<String> values, int runs) {
    Map<String, Long> counts =
        values.stream()
            .collect(
                Collectors.groupingBy(value -> value, LinkedHashMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .map(
            each ->
                each.getKey()
                    + (each.getValue() == runs
                        ? ""
                        : " in " + each.getValue() + " of " + runs + " runs"))
        .collect(Collectors.joining("; "));
  }

  private Finding finding(String model, String id) {
    Kind kind = kind();
    List<Clause> clauses = (after.all().isEmpty() ? before : after).all().get(0).clauses().toList();
    Optional<Finding.Step> first = differences.stream().findFirst();
    return new Finding(
        kind,
        model,
        id,
        summary(before, first.map(Finding.Step::before)),
        summary(after, first.map(Finding.Step::after)),
        kind == Kind.NOT_COMPARABLE ? String.join("; ", gaps) : "",
        "",
        new Finding.Checks(id, clauses, compared, List.copyOf(differences)));
  }

  private static String summary(Side side, Optional<String> did) {
    String prefix =
        side.verdicts().equals(Verdict.RECORDED.toString()) ? "" : side.verdicts() + ": ";
    return did.map(
            text ->
                prefix
                    + Words.shortened(
                        text.contains("\n")
                            ? text.replaceAll("\\|\n\\|", "|").replaceAll(" +", " ")
                            : text,
                        LONGEST_SUMMARY))
        .orElse(side.verdicts());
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

  private Side other(Side side) {
    return side.name().equals(before.name()) ? after : before;
  }
}
