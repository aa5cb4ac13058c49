package orrery.reports.diff;

import java.util.List;
import java.util.Optional;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.Measurement;

/**
 * What a comparison says about one case or one measurement.
 *
 * @param model the later side's
 * @param subject a case's id, or a measurement's name and variant
 * @param before what the earlier side did, in a line
 * @param note how large a difference is, or why there can be no comparison
 * @param deviation the reason under which it is a known deviation, or empty
 */
public record DiffFinding(
    Kind kind,
    String model,
    String subject,
    String before,
    String after,
    String note,
    String deviation,
    Evidence evidence) {

  /** The groups of findings, in the order shown. */
  public enum Kind {
    REGRESSED,
    FIXED,
    CHANGED,
    SLOWER,
    FASTER,
    /** Only one side, or neither, observed some of it. That is never agreement. */
    NOT_COMPARABLE,
    SAME;

    public boolean isDifference() {
      return this != NOT_COMPARABLE && this != SAME;
    }

    @Override
    public String toString() {
      return Spelling.of(this).replace('-', ' ');
    }
  }

  /** What a finding rests on. */
  public sealed interface Evidence {
    /** The id of the case that it comes from. */
    String caseId();

    /** The clauses that it bears on, in the later side's manual if that side has the case. */
    List<Clause> clauses();

    /** How many checks or measurements both sides observed. */
    int compared();
  }

  /** A case's checks, of which {@code steps} are those that differ. */
  public record Checks(String caseId, List<Clause> clauses, int compared, List<Step> steps)
      implements Evidence {}

  /** A measurement, as each run of each side found it. */
  public record Figures(
      String caseId,
      List<Clause> clauses,
      int compared,
      List<Measurement> before,
      List<Measurement> after)
      implements Evidence {}

  /** A step at which the sides differ: what each did in words, and the screens if it saw them. */
  public record Step(
      String step,
      String before,
      String after,
      Optional<Screen> beforeScreen,
      Optional<Screen> afterScreen) {
    Step(String step, String before, String after) {
      this(step, before, after, Optional.empty(), Optional.empty());
    }
  }

  /** Whether it is a difference that no known deviation accounts for. */
  boolean counts() {
    return kind.isDifference() && deviation.isEmpty();
  }

  /** The steps that differ; none for a measurement. */
  public List<Step> steps() {
    return evidence instanceof Checks checks ? checks.steps() : List.of();
  }

  DiffFinding known(String reason) {
    return new DiffFinding(kind, model, subject, before, after, note, reason, evidence);
  }
}
