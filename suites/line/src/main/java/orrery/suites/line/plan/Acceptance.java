package orrery.suites.line.plan;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.diagnosis.Diagnosis;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.EventTime;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.TestScope;
import orrery.suites.line.history.UnitMarks;
import orrery.suites.line.history.UnitRegister;
import orrery.suites.run.ConnectedUnit;
import orrery.suites.run.Interruption;
import orrery.suites.run.RunLog;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;
import orrery.suites.unit.UnitSilent;

/** One unit's pass through a plan. It ends at the first case that rules out ACCEPT. */
public final class Acceptance {
  private static final String INTERRUPTED = "Interrupted: Orrery stopped in mid-test. Test again.";

  private final Plan plan;
  private final AttemptRequest request;
  private final SessionPolicy policy;
  private final UnitRegister register;
  private final RunLog log;
  private final EventTime start;
  private final String id;
  private final AttemptFindings findings;
  private final List<Case> planned = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Optional<Unit> unit = Optional.empty();
  private String arrivedWith = "";
  private boolean rigOpened;
  private boolean doubted;
  private int done;

  /** Whoever attends the test. */
  public interface Watcher {
    /** Told of each case as it starts. */
    void starting(String id, int done, int total);

    /** Told how a search for a lost unit is going. */
    default void searching(String progress) {}

    /** Whether the unit's label is right, although its answers raise this doubt. */
    default boolean confirmsId(String doubt) {
      return false;
    }
  }

  /** What is to be kept of an attempt. */
  public record Result(Attempt attempt, RunRecord record) {}

  /** Throws {@link BadInput} if the request does not suit the plan. Nothing is opened. */
  public Acceptance(
      Plan plan, AttemptRequest request, SessionPolicy policy, UnitRegister register) {
    plan.provisioning().steps(request, false);
    this.plan = plan;
    this.request = request;
    this.policy = policy.withLabel(request.unit());
    this.register = register;
    log = new RunLog(policy.seed());
    start = register.start(log.started());
    start.warning().ifPresent(warnings::add);
    id = Attempt.newId(start.us());
    findings = new AttemptFindings(plan, register.wasCutShort());
  }

  public AttemptRequest request() {
    return request;
  }

  /** What stands for this attempt should its process end before {@link #run} does. */
  public Result ifKilled() {
    AttemptFindings none = new AttemptFindings(plan, false);
    none.noVerdict(INTERRUPTED, AttemptDetails.Stop.INTERRUPTED);
    return result(none, List.of());
  }

  /**
   * Opens the rig, tests the unit, puts it back and closes the rig. A rig fault is a RETEST, and so
   * is a failure of Orrery's own. The only thing thrown is the opener's {@link BadInput}.
   */
  public Result run(Supplier<Rig> opener, Watcher watcher, Interruption interruption) {
    try {
      test(opener, watcher, interruption);
      if (interruption.isRequested() && findings.outcome() == Outcome.RETEST) {
        findings.withdraw(INTERRUPTED, AttemptDetails.Stop.INTERRUPTED);
      }
      if (request.reference() == AttemptDetails.Reference.BAD) {
        findings.noVerdictIfOpen("It passed, so this slot misses faults and is closed.");
      }
      findings.results().forEach(log::add);
      return result(findings, List.of());
    } catch (RuntimeException | Error e) {
      if (e instanceof BadInput refusal && !rigOpened) {
        throw refusal;
      }
      findings.withdraw(
          "Orrery itself failed, which says nothing about the unit.\n" + trace(e),
          AttemptDetails.Stop.NONE);
      return result(findings, List.of());
    }
  }

  /** What {@link #run} gave, with the causes of a REJECT. Looking for them changes no verdict. */
  public Result diagnosed(Result found) {
    if (found.attempt().verdict() != Outcome.REJECT) {
      return found;
    }
    try {
      return result(
          findings, Diagnosis.addCauses(found.record(), plan.profile(), planned).causes());
    } catch (RuntimeException e) {
      warnings.add("Orrery failed while it looked for the cause: " + e);
      return result(findings, List.of());
    }
  }

  private static String trace(Throwable problem) {
    StringWriter text = new StringWriter();
    problem.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  private void test(Supplier<Rig> opener, Watcher watcher, Interruption interruption) {
    Optional<Session> opened = Optional.empty();
    try (ConnectedUnit connected =
        new ConnectedUnit(plan.profile(), opener.get(), policy.withProgress(watcher::searching))) {
      rigOpened = true;
      opened = Optional.of(connected.session(interruption));
      test(opened.get(), connected.rig(), watcher);
    } catch (UnitSilent e) {
      findings.noVerdict(String.valueOf(e.getMessage()), AttemptDetails.Stop.SILENT);
    } catch (RigFailure e) {
      findings.noVerdict(String.valueOf(e.getMessage()));
    } finally {
      unit = opened.map(Session::unit);
      opened.ifPresent(session -> warnings.addAll(session.warnings()));
      warnings.addAll(register.warnings());
    }
    opened.ifPresent(session -> findings.seen(session.findings(), session.unit()));
  }

  private void test(Session session, Rig rig, Watcher watcher) {
    List<PlanStep> checks = plan.steps().stream().filter(step -> step.appliesTo(rig)).toList();
    boolean canWatchStart = rig.controls().power().isPresent() && rig.senses().screen().isPresent();
    List<PlanStep> writes = plan.provisioning().steps(request, canWatchStart);
    Stream.concat(checks.stream(), writes.stream()).forEach(step -> planned.addAll(step.cases()));
    arrivedWith = UnitMarks.of(session.unit());
    findings.identified(session.unit());
    findings.seen(session.findings(), session.unit());
    checks.forEach(step -> take(step, session, session::run, watcher));
    findings.requireEvidence();
    checkId(watcher);
    if (!writes.isEmpty() && !session.unit().rig().senses().contains(Sense.REPLY)) {
      findings.noVerdictIfOpen("This rig gets no replies, so nothing written could be read back.");
    }
    if (findings.isOpen()) {
      plan.provisioning().serialNumber(request).ifPresent(this::reserve);
    }
    writes.forEach(step -> take(step, session, session::provision, watcher));
  }

  private void take(
      PlanStep step, Session session, Function<Case, CaseResult> runner, Watcher watcher) {
    List<CaseResult> results = new ArrayList<>();
    for (Case each : step.cases()) {
      if (findings.isOpen()) {
        watcher.starting(each.id(), done++, planned.size());
        results.add(runner.apply(each));
        findings.add(step, results.get(results.size() - 1));
        findings.seen(session.findings(), session.unit());
      }
    }
    findings.finished(step, results);
  }

  private void checkId(Watcher watcher) {
    Optional<String> doubt = register.doubt(plan.profile().id(), arrivedWith);
    if (doubt.isEmpty()) {
      return;
    }
    doubted = true;
    if (findings.isOpen() && watcher.confirmsId(doubt.get())) {
      doubted = false;
      warnings.add(doubt.get() + " Its id was confirmed all the same.");
    } else {
      findings.doubted(doubt.get());
    }
  }

  /** Comes before every write, so that a unit which may not have its number gets none. */
  private void reserve(int number) {
    Bytes wanted = Bytes.of(number >> 8, number);
    boolean holdsIt = arrivedWith.equals(wanted.toString());
    if (arrivedWith.isEmpty() || holdsIt) {
      register.reserve(id, plan.profile().id(), number, holdsIt).ifPresent(findings::noVerdict);
    } else {
      findings.hasAnotherSerialNumber(wanted, arrivedWith);
    }
  }

  private RunRecord record(AttemptFindings found, List<String> firstLine) {
    return log.record(
        unit.stream().toList(),
        Stream.concat(firstLine.stream(), warnings.stream()).toList(),
        found.trouble(),
        true);
  }

  private Result result(AttemptFindings found, List<Cause> causes) {
    RunRecord record = record(found, List.of()).withCauses(causes);
    UnitMarks marks = doubted ? UnitMarks.NONE : UnitMarks.of(arrivedWith, record);
    Attempt attempt =
        new Attempt(
            id,
            start.us(),
            request.unit(),
            request.origin(),
            plan.profile().id(),
            unit.map(known -> known.rig().kind()).orElse(""),
            plan.name(),
            plan.hash(),
            unit.map(Unit::version).filter(hex -> !hex.isEmpty()).map(hex -> "0x" + hex).orElse(""),
            found.outcome(),
            found.isMarginal(),
            found.reason(),
            record.durationMs(),
            found.failures(),
            found.figures(),
            AttemptDetails.of(record, request.reference(), found.stop(), marks));
    return new Result(
        attempt, TestScope.noted(record(found, List.of(attempt.line())).withCauses(causes)));
  }
}
