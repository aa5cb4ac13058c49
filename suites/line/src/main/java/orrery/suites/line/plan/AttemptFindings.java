package orrery.suites.line.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.MeasuredValue;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.UnitMarks;

/** The results of one attempt as they come in, and the verdict that they add up to. */
final class AttemptFindings {
  private final Plan plan;
  private final boolean wasCutShort;
  private final Set<UnitFinding> findingsSeen = new HashSet<>();
  private final List<CaseResult> results = new ArrayList<>();
  private final Map<String, MeasuredValue> figures = new LinkedHashMap<>();
  private String reject = "";
  private String retest = "";
  private String marginal = "";
  private String doubt = "";
  private String remark = "";
  private AttemptDetails.Stop stop = AttemptDetails.Stop.NONE;
  private boolean wrongType;

  /** A unit whose last attempt {@code wasCutShort} is not to blame for its first answer. */
  AttemptFindings(Plan plan, boolean wasCutShort) {
    this.wasCutShort = wasCutShort;
    this.plan = plan;
  }

  /** Holds the unit's answers to the model and to the plan's firmware. */
  void identified(Unit unit) {
    if (!unit.mismatch().isEmpty()) {
      wrongType = true;
      reject = "It does not answer as the model " + plan.profile().name() + ". " + unit.mismatch();
      return;
    }
    plan.requires().stream()
        .filter(sense -> !unit.rig().senses().contains(sense))
        .findFirst()
        .ifPresent(
            sense ->
                noVerdict("The plan requires the sense \"" + sense + "\", which this rig lacks."));
    if (!plan.firmware().isEmpty()) {
      firmware(unit.version());
    }
  }

  /** Takes in what is new among the findings of greeting and restoring. */
  void seen(List<UnitFinding> all, Unit unit) {
    all.stream().filter(findingsSeen::add).forEach(each -> seen(each, unit.rig().baud()));
  }

  private void seen(UnitFinding finding, int baud) {
    String arrival = "It arrived at " + baud + " baud, which ";
    switch (finding.kind()) {
      case EARLIER_ATTEMPT_RESTORED -> {}
      case SILENT -> noVerdict(finding.text(), AttemptDetails.Stop.SILENT);
      case NOT_RESTORED -> noVerdict(finding.text());
      case OTHER_SPEED -> {
        if (plan.mayArriveAt(baud)) {
          remark = arrival + "the plan allows.";
        } else {
          rejectFor(finding, arrival + "is not the slot's speed.");
        }
      }
      case ARRIVED_LOCKED -> {
        // A speed lock shows only once a step has failed by it, and then explains that failure.
        remark = reject.isEmpty() ? remark : ("It seems to have arrived locked. " + remark).strip();
        rejectFor(finding, finding.text());
      }
      case BAD_FIRST_ANSWER -> {
        if (wasCutShort) {
          noVerdict("Its first answer was wrong, as after an interrupted test. Test again.");
        } else {
          rejectFor(finding, finding.text());
        }
      }
      default -> rejectFor(finding, finding.text());
    }
  }

  private void rejectFor(UnitFinding finding, String why) {
    if (reject.isEmpty()) {
      String name = Spelling.of(finding.kind());
      Check check = Check.judged(Sense.REPLY, false, name, "no such finding", finding.text());
      ruled(name, check, List.of(), why);
    }
  }

  /** The unit may not be the one on its label, so it is not accepted under that id. */
  void doubted(String why) {
    doubt = why + " Check its label.";
    noVerdictIfOpen("The id is in doubt.");
  }

  void hasAnotherSerialNumber(Bytes wanted, String mark) {
    ruled(
        "serial-number",
        Check.judged(Sense.REPLY, false, "serial number", wanted + ", or none yet", mark),
        List.of(),
        "It has the " + UnitMarks.words(mark) + " already, which cannot be changed.");
  }

  private void firmware(String version) {
    List<String> allowed = plan.firmware().stream().map(v -> Bytes.of(v).toString()).toList();
    String expected = String.join(" or ", allowed);
    Check check =
        version.isEmpty()
            ? Check.unobserved(Sense.REPLY, "firmware", expected, "Its firmware could not be read.")
            : Check.judged(Sense.REPLY, allowed.contains(version), "firmware", expected, version);
    ruled("firmware", check, List.of(), "Its firmware, 0x" + version + ", is not allowed.");
  }

  void add(PlanStep step, CaseResult result) {
    results.add(result);
    switch (result.verdict()) {
      case FAIL ->
          failed(step.reject().isEmpty() ? "It failed " + result.id() + "." : step.reject());
      case ERROR -> noVerdict(result.reason());
      case SKIPPED -> noVerdict(result.id() + " was skipped: " + result.reason());
      default ->
          result.checks().stream()
              .filter(check -> check.verdict() == Verdict.UNOBSERVED)
              .filter(check -> plan.requires().isEmpty() || plan.requires().contains(check.sense()))
              .findFirst()
              .ifPresent(
                  check ->
                      noVerdict(
                          result.id()
                              + " could not be checked: "
                              + check.hint().replaceFirst("\\.?$", ".")));
    }
  }

  /** Holds what a step's cases found, taken together, to its limits. */
  void finished(PlanStep step, List<CaseResult> ofStep) {
    List<Measurement> found = new ArrayList<>();
    ofStep.forEach(result -> found.addAll(result.measurements()));
    found.forEach(each -> figure(each, each.limit()));
    if (!isOpen()) {
      return;
    }
    for (Limit limit : step.limits()) {
      List<Measurement> covered = found.stream().filter(limit::covers).toList();
      if (covered.isEmpty() && limit.name().equals(ReplyTime.NAME)) {
        covered = ReplyTime.of(ofStep).stream().toList();
      }
      if (covered.isEmpty()) {
        List<String> names = found.stream().map(Limit::label).toList();
        noVerdict("The plan's limit on " + Spelling.unknown(limit.name(), "measured", names));
      }
      covered.forEach(each -> limited(limit, each, found.contains(each)));
    }
  }

  private void limited(Limit limit, Measurement found, boolean recordedAlready) {
    Check check = limit.judge(found);
    figure(found, limit.range(found.unit()));
    ruled(
        Limit.label(found).replaceAll("[^\\w.]+", "-").replaceFirst("-$", ""),
        check,
        recordedAlready ? List.of() : List.of(found),
        "Out of limits: " + check.hint());
    if (limit.isMarginal(found)) {
      marginal = "Near a limit: " + check.hint();
    }
  }

  /** Puts one of the plan's own rules into the record, as a case. Each is always required. */
  private void ruled(String name, Check check, List<Measurement> measured, String ifFailed) {
    results.add(
        new CaseResult(
            "plan/" + name,
            plan.profile().id(),
            check.verdict(),
            "",
            "volatile",
            List.of(),
            "",
            "",
            0,
            List.of(check),
            List.of(),
            measured,
            List.of(),
            ""));
    if (check.verdict() == Verdict.FAIL) {
      failed(ifFailed);
    } else if (check.verdict() == Verdict.UNOBSERVED) {
      noVerdict(check.hint());
    }
  }

  private void figure(Measurement of, Measurement.@Nullable Range limits) {
    Measurement.Range range = limits == null ? new Measurement.Range(null, null) : limits;
    if (of.value() != null && Double.isFinite(of.value())) {
      String name = Limit.label(of);
      figures.put(name, new MeasuredValue(name, of.value(), of.unit(), range.low(), range.high()));
    }
  }

  /** Called once every step has run: a plan that judged nothing accepts nothing. */
  void requireEvidence() {
    if (results.stream()
        .flatMap(result -> result.checks().stream())
        .noneMatch(check -> check.verdict() == Verdict.PASS)) {
      noVerdict("This rig observed nothing that the plan judges.");
    }
  }

  private void failed(String why) {
    reject = reject.isEmpty() ? why : reject;
  }

  void noVerdict(String why) {
    if (retest.isEmpty()) {
      retest = why.isBlank() ? "The rig failed." : why.strip();
    }
  }

  void noVerdict(String why, AttemptDetails.Stop kind) {
    noVerdict(why);
    stop = kind;
  }

  void noVerdictIfOpen(String why) {
    if (isOpen()) {
      noVerdict(why);
    }
  }

  /** Replaces whatever was found with a RETEST. */
  void withdraw(String why, AttemptDetails.Stop kind) {
    reject = "";
    retest = why;
    stop = kind;
  }

  AttemptDetails.Stop stop() {
    return outcome() == Outcome.RETEST ? stop : AttemptDetails.Stop.NONE;
  }

  boolean isMarginal() {
    return isOpen() && !marginal.isEmpty();
  }

  /** Whether the unit can still be accepted. */
  boolean isOpen() {
    return reject.isEmpty() && retest.isEmpty();
  }

  Outcome outcome() {
    return isOpen() ? Outcome.ACCEPT : reject.isEmpty() ? Outcome.RETEST : Outcome.REJECT;
  }

  /** One line for the operator. */
  String reason() {
    String all = isOpen() ? marginal : reject.isEmpty() ? retest : reject;
    return Stream.of(all.lines().findFirst().orElse(""), doubt, remark)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  /** Why there is no verdict, with any advice for an engineer; empty if there is one. */
  String trouble() {
    return reject.isEmpty() ? retest : "";
  }

  List<String> failures() {
    if (outcome() != Outcome.REJECT) {
      return List.of();
    }
    return wrongType
        ? List.of("plan/type")
        : results.stream().filter(r -> r.verdict() == Verdict.FAIL).map(CaseResult::id).toList();
  }

  List<CaseResult> results() {
    return List.copyOf(results);
  }

  List<MeasuredValue> figures() {
    return List.copyOf(figures.values());
  }
}
