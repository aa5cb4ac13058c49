package orrery.suites.line.plan;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.line.history.Attempt;
import orrery.suites.session.RunFacts;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** One unit's pass through a plan. It ends at the first case that rules out ACCEPT. */
public final class Acceptance {
  private final Plan plan;
  private final AttemptRequest ticket;
  private final SessionPolicy policy;
  private final AttemptFindings findings;
  private final List<String> warnings = new ArrayList<>();
  private Optional<Unit> unit = Optional.empty();
  private volatile Optional<Session> running = Optional.empty();
  private volatile boolean interrupted;
  private int done;

  /** Told of each case as it starts. */
  public interface Watcher {
    void starting(String id, int done, int total);
  }

  /** What is to be kept of an attempt. */
  public record Result(Attempt attempt, RunRecord record) {}

  /** Throws {@link BadInput} if the ticket does not suit the plan. Nothing is opened. */
  public Acceptance(Plan plan, AttemptRequest ticket, SessionPolicy policy) {
    plan.provisioning().steps(ticket, false);
    this.plan = plan;
    this.ticket = ticket;
    this.policy = policy.withLabel(ticket.unit());
    this.findings = new AttemptFindings(plan);
  }

  /** Opens the rig, tests the unit, puts it back and closes the rig. A rig fault is a RETEST. */
  public Result run(Supplier<Rig> opener, Watcher watcher) {
    Instant started = Instant.now();
    long startNanos = System.nanoTime();
    try (Rig rig = opener.get()) {
      test(rig, watcher);
    } catch (RigFailure e) {
      findings.noVerdict(String.valueOf(e.getMessage()));
    }
    long durationMs = (System.nanoTime() - startNanos) / 1_000_000;
    Attempt attempt = attempt(started, durationMs);
    return new Result(attempt, record(attempt));
  }

  /** Ends the attempt early with no verdict. The unit is still put back. Any thread may call it. */
  public void interrupt() {
    interrupted = true;
    running.ifPresent(Session::interrupt);
  }

  private void test(Rig rig, Watcher watcher) {
    List<PlanStep> checks = plan.steps().stream().filter(step -> step.appliesTo(rig)).toList();
    boolean canWatchStart = rig.controls().power().isPresent() && rig.senses().screen().isPresent();
    List<PlanStep> writes = plan.provisioning().steps(ticket, canWatchStart);
    int total =
        Stream.concat(checks.stream(), writes.stream()).mapToInt(s -> s.cases().size()).sum();
    Consumer<Case> announce = each -> watcher.starting(each.id(), done++, total);
    Session session = Session.open(rig, plan.profile(), policy);
    int warned;
    try (session) {
      running = Optional.of(session);
      if (interrupted) {
        session.interrupt();
      }
      findings.identified(session.unit());
      checks.forEach(step -> take(step, announce, session::run));
      findings.requireEvidence();
      if (!writes.isEmpty() && !session.unit().rig().senses().contains(Sense.REPLY)) {
        findings.noVerdict("This rig gets no replies, so nothing written could be read back.");
      }
      writes.forEach(step -> take(step, announce, session::provision));
      warned = session.warnings().size();
    } finally {
      unit = Optional.of(session.unit());
      warnings.addAll(session.warnings());
    }
    // What closing adds is that a setting could not be put back. Such a unit must not be shipped.
    warnings.stream().skip(warned).forEach(findings::noVerdict);
  }

  private void take(PlanStep step, Consumer<Case> announce, Function<Case, CaseResult> runner) {
    List<CaseResult> results = new ArrayList<>();
    for (Case each : step.cases()) {
      if (findings.isOpen()) {
        announce.accept(each);
        results.add(runner.apply(each));
        findings.add(step, results.get(results.size() - 1));
      }
    }
    findings.finished(step, results);
  }

  private Attempt attempt(Instant started, long durationMs) {
    long startedUs = ChronoUnit.MICROS.between(Instant.EPOCH, started);
    return new Attempt(
        Attempt.newId(startedUs),
        startedUs,
        ticket.unit(),
        ticket.origin(),
        plan.profile().id(),
        unit.map(known -> known.rig().kind()).orElse(""),
        plan.name(),
        plan.hash(),
        unit.map(Unit::version).filter(hex -> !hex.isEmpty()).map(hex -> "0x" + hex).orElse(""),
        findings.outcome(),
        findings.isOpen() && !findings.reason().isEmpty(),
        findings.reason(),
        durationMs,
        findings.failures(),
        findings.figures());
  }

  private RunRecord record(Attempt attempt) {
    String stopped = findings.trouble();
    return new RunRecord(
        RunRecord.FORMAT,
        RunFacts.version(),
        attempt.started(),
        attempt.durationMs(),
        policy.seed(),
        RunFacts.host(),
        stopped.isEmpty(),
        stopped,
        Stream.concat(Stream.of(attempt.line()), warnings.stream()).toList(),
        unit.stream().toList(),
        findings.results(),
        List.of());
  }
}
