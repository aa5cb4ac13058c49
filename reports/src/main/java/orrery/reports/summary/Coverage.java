package orrery.reports.summary;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;

/** What a run came to on each clause of the manual. */
public final class Coverage {
  private Coverage() {}

  /** How far a clause was checked. */
  public enum State {
    CHECKED,
    FAILED,
    /** Some of its checks held, and the rest were unobserved or not sent. */
    PARTLY_CHECKED,
    /** An open clause, or a measurement with no limit, that was observed. */
    OPEN,
    UNOBSERVED,
    /** Its cases were skipped, broke, or were not asked for. */
    NOT_RUN;

    @Override
    public String toString() {
      return Spelling.of(this);
    }
  }

  /** A clause, and the cases of this run that cite it. */
  public record Entry(Clause clause, State state, List<CaseResult> cases) {}

  /** In the manual's order. */
  public static List<Entry> of(UnitRun run) {
    Map<String, List<CaseResult>> citing = new HashMap<>();
    for (CaseResult result : run.cases()) {
      result
          .clauses()
          .forEach(id -> citing.computeIfAbsent(id, key -> new ArrayList<>()).add(result));
    }
    List<Entry> entries = new ArrayList<>();
    for (Clause clause : run.unit().clauses()) {
      List<CaseResult> cases = citing.getOrDefault(clause.id(), List.of());
      entries.add(new Entry(clause, state(clause, cases), cases));
    }
    return entries;
  }

  private static State state(Clause clause, List<CaseResult> cases) {
    List<CaseResult> ran = cases.stream().filter(CaseResult::ran).toList();
    if (ran.isEmpty()) {
      return State.NOT_RUN;
    }
    Set<Verdict> checks = EnumSet.noneOf(Verdict.class);
    ran.forEach(result -> result.checks().forEach(check -> checks.add(check.verdict())));
    boolean recorded =
        checks.contains(Verdict.RECORDED)
            || ran.stream().anyMatch(result -> result.verdict() == Verdict.RECORDED);
    if (clause.open()) {
      boolean seen = recorded || (!checks.isEmpty() && !checks.contains(Verdict.UNOBSERVED));
      return seen ? State.OPEN : State.UNOBSERVED;
    }
    if (checks.contains(Verdict.FAIL)) {
      return State.FAILED;
    }
    if (checks.contains(Verdict.PASS)) {
      boolean whole = ran.size() == cases.size() && !checks.contains(Verdict.UNOBSERVED);
      return whole ? State.CHECKED : State.PARTLY_CHECKED;
    }
    return recorded ? State.OPEN : State.UNOBSERVED;
  }
}
