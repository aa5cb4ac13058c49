package orrery.reports.record;

import java.util.List;

/**
 * What one case came to on one unit.
 *
 * @param id {@code suite/name}
 * @param reason why it was skipped or the rig failed, or empty
 * @param hazard {@code volatile}, {@code restorable}, {@code permanent} or {@code forbidden}
 * @param script the user's script file, or empty for a built-in case
 * @param again the command that runs this case alone
 * @param deviation the reason given for it in a file of known deviations, or empty
 */
public record CaseResult(
    String id,
    String model,
    Verdict verdict,
    String reason,
    String hazard,
    List<String> clauses,
    String script,
    String again,
    long durationUs,
    List<Check> checks,
    List<Reading> readings,
    List<Measurement> measurements,
    List<Traffic> transcript,
    String deviation) {

  /** The part of the id before the slash. */
  public String suite() {
    return id.substring(0, id.indexOf('/'));
  }

  /** The transcript without the preparing and the putting back. */
  public List<Traffic> ownTraffic() {
    List<String> events =
        transcript.stream()
            .map(each -> each.kind() == Traffic.Kind.EVENT ? each.meaning() : "")
            .toList();
    int from = events.indexOf(Traffic.BEGINS) + 1;
    int to = events.lastIndexOf(Traffic.ENDS);
    return transcript.subList(from, to < from ? transcript.size() : to);
  }

  /** Whether it was sent and the rig held out, so that it says something about the unit. */
  public boolean ran() {
    return verdict != Verdict.SKIPPED && verdict != Verdict.ERROR;
  }

  /** Whether it failed in a way that is listed as a known deviation. */
  public boolean excused() {
    return verdict == Verdict.FAIL && !deviation.isEmpty();
  }

  public CaseResult withDeviation(String why) {
    return new CaseResult(
        id,
        model,
        verdict,
        reason,
        hazard,
        clauses,
        script,
        again,
        durationUs,
        checks,
        readings,
        measurements,
        transcript,
        why);
  }
}
