package orrery.reports.record;

import java.util.List;

/**
 * Everything that happened in one run.
 *
 * @param tool Orrery's version
 * @param started in ISO 8601, UTC
 * @param complete false if the run was killed or stopped before its last case
 * @param stopped the rig fault that stopped the run, or empty
 * @param units one for each model in the run
 * @param cases the results of the rig that was asked for
 * @param reference the emulator's results for the same cases, in a run on a real rig
 * @param causes why the failed cases failed; none in a record from before they were diagnosed
 */
public record RunRecord(
    int format,
    String tool,
    String started,
    long durationMs,
    long seed,
    Host host,
    boolean complete,
    String stopped,
    List<String> warnings,
    List<Unit> units,
    List<CaseResult> cases,
    List<CaseResult> reference,
    List<Cause> causes) {
  public static final int FORMAT = 1;

  public RunRecord withCauses(List<Cause> found) {
    return new RunRecord(
        format,
        tool,
        started,
        durationMs,
        seed,
        host,
        complete,
        stopped,
        warnings,
        units,
        cases,
        reference,
        List.copyOf(found));
  }

  /** The computer that ran it. */
  public record Host(String name, String system, String java, int processors) {}

  /** The exit status: 0 nothing failed, 1 a check failed, 3 no verdict. */
  public int status() {
    if (cases.stream().anyMatch(c -> c.verdict() == Verdict.FAIL && c.deviation().isEmpty())
        || units.stream().anyMatch(Unit::failsOutsideCases)) {
      return 1;
    }
    boolean observed =
        cases.stream()
            .flatMap(each -> each.checks().stream())
            .anyMatch(check -> check.verdict() != Verdict.UNOBSERVED);
    boolean broke = cases.stream().anyMatch(each -> each.verdict() == Verdict.ERROR);
    boolean leftChanged =
        units.stream()
            .flatMap(unit -> unit.findings().stream())
            .anyMatch(finding -> finding.kind() == UnitFinding.Kind.NOT_RESTORED);
    return complete && !leftChanged && stopped.isEmpty() && observed && !broke ? 0 : 3;
  }
}
