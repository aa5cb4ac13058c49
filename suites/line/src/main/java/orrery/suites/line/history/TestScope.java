package orrery.suites.line.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/** What an attempt left untested and what it wrote, as its record shows. */
public final class TestScope {
  static final String SERIAL_NUMBER = "provision/serial-number";
  static final String CUSTOMER_DATA = "provision/customer-data";
  private static final String STARTUP_SCREEN = "provision/startup-screen";
  private static final String KEYPAD_CLAUSES = "keypad.";
  private static final List<Map.Entry<Sense, String>> PARTS =
      List.of(
          Map.entry(Sense.SCREEN, "screen"),
          Map.entry(Sense.BACKLIGHT, "backlight"),
          Map.entry(Sense.GPO, "outputs"),
          Map.entry(Sense.REPLY, "replies"));

  private TestScope() {}

  /** The record with both among its warnings, which head its report. */
  public static RunRecord noted(RunRecord record) {
    return new RunRecord(
        record.format(),
        record.tool(),
        record.started(),
        record.durationMs(),
        record.seed(),
        record.host(),
        record.complete(),
        record.stopped(),
        Stream.concat(record.warnings().stream(), notes(record).stream()).distinct().toList(),
        record.units(),
        record.cases(),
        record.reference(),
        record.causes());
  }

  /** The sentences that {@link #noted} adds. */
  public static List<String> notes(RunRecord record) {
    List<String> notes = new ArrayList<>();
    if (!notTested(record).isEmpty()) {
      notes.add("These parts were not tested: " + notTested(record) + ".");
    }
    if (!provisioned(record).isEmpty()) {
      notes.add("Provisioned: " + provisioned(record) + ".");
    }
    return notes;
  }

  static String notTested(RunRecord record) {
    // Reading back a start-up screen is no test of the display.
    List<CaseResult> tests =
        record.cases().stream().filter(each -> !each.suite().equals("provision")).toList();
    Set<Sense> judged =
        tests.stream()
            .flatMap(TestScope::judgedChecks)
            .map(Check::sense)
            .collect(Collectors.toSet());
    StringJoiner parts = new StringJoiner(", ");
    PARTS.stream()
        .filter(part -> !judged.contains(part.getKey()))
        .forEach(part -> parts.add(part.getValue()));
    boolean hasKeys =
        record.units().stream()
            .flatMap(unit -> unit.clauses().stream())
            .anyMatch(clause -> clause.id().startsWith(KEYPAD_CLAUSES));
    if (hasKeys
        && tests.stream()
            .filter(each -> isJudged(each.verdict()))
            .flatMap(each -> each.clauses().stream())
            .noneMatch(clause -> clause.startsWith(KEYPAD_CLAUSES))) {
      parts.add("keys");
    }
    return parts.toString();
  }

  /** Where the manual leaves a choice, following one of its readings shows that the part works. */
  private static Stream<Check> judgedChecks(CaseResult result) {
    boolean followsOne =
        result.readings().stream().anyMatch(each -> !each.taken().equals(Reading.NEITHER));
    return result.checks().stream()
        .filter(check -> followsOne ? check.wasObserved() : isJudged(check.verdict()));
  }

  private static boolean isJudged(Verdict verdict) {
    return verdict == Verdict.PASS || verdict == Verdict.FAIL;
  }

  static String provisioned(RunRecord record) {
    StringJoiner words = new StringJoiner(", ");
    passed(record, STARTUP_SCREEN)
        .map(each -> each.checks().stream().anyMatch(check -> check.sense() == Sense.SCREEN))
        .ifPresent(seen -> words.add(seen ? "start-up screen" : "start-up screen (not read back)"));
    Stream.of(CUSTOMER_DATA, SERIAL_NUMBER)
        .flatMap(id -> written(record, id).stream())
        .forEach(bytes -> words.add(UnitMarks.words(bytes.toString())));
    return words.toString();
  }

  /** What a provisioning case wrote and read back. */
  static Optional<Bytes> written(RunRecord record, String id) {
    return passed(record, id).map(each -> Bytes.hex(each.checks().get(0).expected()));
  }

  private static Optional<CaseResult> passed(RunRecord record, String id) {
    return record.cases().stream()
        .filter(each -> each.id().equals(id) && each.verdict() == Verdict.PASS)
        .findFirst();
  }
}
