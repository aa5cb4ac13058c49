package orrery.reports.summary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Verdict;

/**
 * How much of what a real rig observed the emulator matched.
 *
 * @param clauses by clause id; a case counts towards each clause that it cites
 * @param unlike the ids of the cases in which the two differ
 */
public record Fidelity(Score total, Map<String, Score> clauses, List<String> unlike) {
  /**
   * Counts of checks.
   *
   * @param possible all there are, those of cases that the rig had to skip included
   * @param compared observed on both the module and the emulator
   */
  public record Score(int possible, int compared, int matched) {
    static final Score NONE = new Score(0, 0, 0);

    Score plus(Score more) {
      return new Score(possible + more.possible, compared + more.compared, matched + more.matched);
    }
  }

  /** Nothing, unless the run had the emulator beside a real rig. */
  public static Optional<Fidelity> of(UnitRun run) {
    if (run.reference().isEmpty()) {
      return Optional.empty();
    }
    Score total = Score.NONE;
    Map<String, Score> clauses = new HashMap<>();
    List<String> unlike = new ArrayList<>();
    for (CaseResult result : run.cases()) {
      Score score = score(run.unit().glass(), result, run.reference().get(result.id()));
      total = total.plus(score);
      result.clauses().forEach(clause -> clauses.merge(clause, score, Score::plus));
      if (score.matched() < score.compared()) {
        unlike.add(result.id());
      }
    }
    return Optional.of(new Fidelity(total, clauses, unlike));
  }

  private static Score score(Glass glass, CaseResult module, @Nullable CaseResult emulator) {
    Map<String, Check> others = CheckPairs.of(emulator);
    int compared = 0;
    int matched = 0;
    if (module.verdict() != Verdict.ERROR && emulator != null) {
      for (Map.Entry<String, Check> step : CheckPairs.of(module).entrySet()) {
        // What a measuring case records on the way depends on the host as much as on the unit.
        if (!module.measurements().isEmpty() && step.getValue().verdict() == Verdict.RECORDED) {
          continue;
        }
        Check other = others.get(step.getKey());
        Match match =
            other == null
                    && CheckPairs.ranThrough(emulator)
                    && step.getValue().verdict() == Verdict.FAIL
                ? Match.DIFFERS
                : CheckPairs.compare(glass, step.getValue(), other);
        compared += match == Match.UNSURE ? 0 : 1;
        matched += match == Match.HOLDS ? 1 : 0;
      }
    }
    return new Score(Math.max(module.checks().size(), others.size()), compared, matched);
  }

  /** Both shares in one sentence, since neither means much without the other. */
  public String sentence() {
    if (total.compared() == 0) {
      return "Nothing that this rig observed could be compared with the emulator.";
    }
    return "The emulator matched %s of the %s compared (%s). On this rig, %s of all %s could be compared."
        .formatted(
            ReportWording.number(total.matched()),
            ReportWording.count(total.compared(), "check"),
            ReportWording.percent(total.matched(), total.compared()),
            ReportWording.percent(total.compared(), total.possible()),
            ReportWording.count(total.possible(), "check"));
  }
}
