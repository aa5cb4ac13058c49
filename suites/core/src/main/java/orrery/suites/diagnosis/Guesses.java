package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CommonFactors;
import orrery.reports.summary.ReportWording;

/** Causes for the failures that neither a symptom nor an experiment explains. */
final class Guesses {
  private static final int MOST_GUESSES = 6;

  private Guesses() {}

  static List<Cause> of(Evidence evidence, List<CaseEvidence> unexplained) {
    List<CaseResult> left = new ArrayList<>(unexplained.stream().map(each -> each.result).toList());
    List<CaseResult> passed =
        evidence.cases().stream()
            .map(each -> each.result)
            .filter(each -> each.verdict() == Verdict.PASS)
            .toList();
    List<Cause> causes = new ArrayList<>();
    for (Sense sense : Sense.values()) {
      List<CaseResult> failing =
          unexplained.stream()
              .filter(each -> each.failedOnlyBy(sense) && left.contains(each.result))
              .map(each -> each.result)
              .toList();
      if (isWidespread(failing, passed, sense)) {
        causes.add(
            guess(
                evidence,
                "so many %s checks fail, whichever command they test, that something common to all may be at fault, in the unit or in the rig (a guess)"
                    .formatted(sense),
                List.of(),
                "",
                failing));
        left.removeAll(failing);
      }
    }
    // With no pass to set them against, whatever the failures share would look guilty.
    for (CommonFactors.Group group :
        passed.isEmpty() ? List.<CommonFactors.Group>of() : CommonFactors.group(left, passed)) {
      causes.add(shared(evidence, group));
      left.removeAll(group.cases());
    }
    Map<String, List<CaseResult>> byClause =
        left.stream()
            .collect(
                Collectors.groupingBy(
                    each -> clause(evidence, each).map(Clause::id).orElse(each.id()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byClause.values().forEach(cases -> causes.add(ofOneClause(evidence, cases)));
    return causes;
  }

  /** Whether failures are too many and too varied for a command each to be blamed. */
  private static boolean isWidespread(
      List<CaseResult> failing, List<CaseResult> passed, Sense sense) {
    long held =
        passed.stream()
            .filter(each -> each.checks().stream().anyMatch(check -> check.sense() == sense))
            .count();
    return 3L * failing.size() >= 2 * held
        && failing.stream().map(CaseResult::suite).distinct().count() > 1
        && CommonFactors.group(failing, passed).size() > MOST_GUESSES;
  }

  private static Cause shared(Evidence evidence, CommonFactors.Group group) {
    Map<Boolean, List<String>> areCommands =
        group.factors().stream()
            .collect(Collectors.partitioningBy(evidence.profile().commands()::has));
    int count = group.cases().size();
    String summary =
        "%s may be at fault (a guess: %s, against %s)"
            .formatted(
                group.subject(),
                ReportWording.count(count, "failed case") + (count == 1 ? " uses it" : " use it"),
                group.exceptions() == 0
                    ? "no comparable case that passed"
                    : ReportWording.count(group.exceptions(), "comparable case") + " that passed");
    return guess(
        evidence,
        summary,
        areCommands.getOrDefault(true, List.of()),
        String.join(" or ", areCommands.getOrDefault(false, List.of())),
        group.cases());
  }

  /** Names the requirement that fails, and the commands that both it and the cases have. */
  private static Cause ofOneClause(Evidence evidence, List<CaseResult> cases) {
    Optional<Clause> clause = clause(evidence, cases.get(0));
    String requirement = clause.map(Clause::requirement).orElse("");
    List<String> commands =
        evidence.profile().commands().all().stream()
            .filter(
                command ->
                    requirement.contains("0xFE 0x" + Bytes.of(command.opcode()))
                        || cases.stream()
                            .allMatch(each -> each.id().equals("framing/" + command.name())))
            .map(Command::name)
            .filter(name -> cases.stream().allMatch(each -> CommonFactors.of(each).contains(name)))
            .toList();
    String what =
        clause
            .map(
                each -> "§" + each.section() + ", \"" + requirement.replaceFirst("\\.$", "") + "\"")
            .orElse(cases.get(0).id());
    String summary =
        commands.isEmpty()
            ? "no cause was found for failing " + what
            : String.join(" or ", commands)
                + " may be at fault (a guess: the unit fails "
                + what
                + ")";
    return guess(evidence, summary, commands, "", cases);
  }

  private static Optional<Clause> clause(Evidence evidence, CaseResult result) {
    return result.clauses().stream()
        .flatMap(id -> evidence.unit().clauses().stream().filter(each -> each.id().equals(id)))
        .findFirst();
  }

  private static Cause guess(
      Evidence evidence,
      String summary,
      List<String> commands,
      String part,
      List<CaseResult> cases) {
    return new Cause(
        summary,
        commands,
        cases.stream().map(CaseResult::id).toList(),
        evidence.unit().model(),
        part,
        Cause.Basis.GUESSED,
        "");
  }
}
