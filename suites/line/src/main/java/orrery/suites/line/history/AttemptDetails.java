package orrery.suites.line.history;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;

/**
 * How far an attempt went, and which unit answered. Text that does not apply is empty.
 *
 * @param notTested the parts of the unit that no check judged, like {@code screen, outputs}
 * @param provisioned what was written into the unit to stay, in words
 * @param cause the diagnosis of a REJECT, with no full stop
 */
public record AttemptDetails(
    Reference reference,
    Stop stop,
    String notTested,
    String provisioned,
    String cause,
    UnitMarks marks) {

  /** Whether the unit is one of those that are kept to prove a slot. */
  public enum Reference {
    NONE,
    GOOD,
    BAD;

    /** Such as "known-good reference unit", or empty. */
    public String words() {
      return this == NONE ? "" : "known-" + Spelling.of(this) + " reference unit";
    }
  }

  /** Two kinds of RETEST that are told from the rest. */
  public enum Stop {
    NONE,
    /** The rig worked and the unit did not answer. */
    SILENT,
    /** The process ended in mid-test. */
    INTERRUPTED
  }

  /** Reads from an attempt's record all that is in it. */
  public static AttemptDetails of(
      RunRecord record, Reference reference, Stop stop, UnitMarks marks) {
    return new AttemptDetails(
        reference,
        stop,
        TestScope.notTested(record),
        TestScope.provisioned(record),
        cause(record),
        marks);
  }

  /** The plan's own words tell more than a guess, or the cause of its rule or a person's "no". */
  private static String cause(RunRecord record) {
    Set<String> measured =
        record.cases().stream()
            .filter(each -> !each.suite().equals("plan"))
            .filter(each -> each.checks().stream().noneMatch(Check::byPerson))
            .map(CaseResult::id)
            .collect(Collectors.toSet());
    return record.causes().stream()
        .filter(cause -> cause.basis() != Cause.Basis.GUESSED)
        .filter(cause -> cause.cases().stream().anyMatch(measured::contains))
        .map(Cause::summary)
        .findFirst()
        .orElse("");
  }

  /** For an attempt stored in format 1, which told silence from a rig fault only in its reason. */
  static AttemptDetails ofFormatOne(String verdict, String reason, RunRecord record) {
    boolean silent =
        verdict.equals("RETEST")
            && reason.matches(".*(does not answer|stopped answering|Nothing answers).*");
    String mark = record.units().stream().findFirst().map(UnitMarks::of).orElse("");
    return of(record, Reference.NONE, silent ? Stop.SILENT : Stop.NONE, UnitMarks.of(mark, record));
  }

  /** A constant as the tables and the exports have it: in lower case, and empty for none. */
  public static String word(Enum<?> constant) {
    return constant.name().equals("NONE") ? "" : Spelling.of(constant);
  }

  static <E extends Enum<E>> E constant(Class<E> type, String word) {
    return Enum.valueOf(type, word.isEmpty() ? "NONE" : word.toUpperCase(Locale.ROOT));
  }
}
