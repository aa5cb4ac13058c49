package orrery.suites.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.keeping.Finder;
import orrery.suites.keeping.Journal;
import orrery.suites.keeping.Keeper;
import orrery.suites.keeping.Recovery;
import orrery.suites.keeping.StillLocked;
import orrery.suites.wire.Interrupted;
import orrery.suites.wire.Wire;

/** One unit on one rig, from first contact until it has been put back. Every case runs here. */
public final class Session implements AutoCloseable {
  private final Wire wire;
  private final Finder finder;
  private final Keeper keeper;
  private final SessionPolicy policy;
  private final List<String> warnings;
  private final List<UnitFinding> findings = new ArrayList<>();
  private String mismatch = "";
  private String stopped = "";
  private boolean worn;

  private Session(
      Wire wire, Optional<Journal> journal, SessionPolicy policy, List<String> warnings) {
    this.wire = wire;
    this.finder = new Finder(wire);
    this.keeper = new Keeper(wire, finder, journal, policy.label());
    this.policy = policy;
    this.warnings = new ArrayList<>(warnings);
  }

  /**
   * Puts back what a killed run left changed, and greets the unit. The caller keeps the rig, and
   * closes it after the session.
   *
   * @throws RigFailure if the unit does not answer
   */
  public static Session open(Rig rig, Profile profile, SessionPolicy policy) {
    Wire wire = new Wire(rig, profile);
    wire.relax(true);
    Optional<Journal> journal =
        rig.wiring().real()
            ? Optional.of(new Journal(policy.home(), rig.wiring().place()))
            : Optional.empty();
    Optional<Recovery> recovery = journal.map(kept -> new Recovery(wire, kept));
    recovery.ifPresent(each -> each.fromJournal(policy.label(), false));
    Session session =
        new Session(wire, journal, policy, recovery.map(Recovery::told).orElse(List.of()));
    try {
      session.greet();
    } catch (RigFailure e) {
      session.close();
      throw e;
    }
    return session;
  }

  private void greet() {
    wire.outgoing().permit(Hazard.VOLATILE, Set.of());
    int given = wire.baud();
    mismatch = new FirstContact(wire, finder, keeper, warnings).greet();
    if (wire.baud() != given) {
      findings.add(
          new UnitFinding(
              UnitFinding.Kind.OTHER_SPEED,
              "The unit is at %s baud, not %s.".formatted(wire.baud(), given)));
    }
    wire.rig()
        .senses()
        .screen()
        .ifPresent(
            sense ->
                sense.calibrate(
                    bytes -> {
                      wire.send(bytes);
                      wire.settle();
                    }));
  }

  /** Runs a case, or skips it. After a rig fault, every later case is skipped. */
  public CaseResult run(Case each) {
    return run(each, policy, false);
  }

  /** Runs a case whose permanent changes and customer data are meant to stay. */
  public CaseResult provision(Case each) {
    return run(each, policy.allowingPermanent(true), true);
  }

  private CaseResult run(Case each, SessionPolicy allowed, boolean keepData) {
    HazardAnalysis exposure = HazardAnalysis.of(each.sends(), wire.profile());
    CaseContext notebook =
        new CaseContext(wire, finder, keeper, exposure, policy.seed() * 31 + each.id().hashCode());
    Optional<String> refusal = refusal(each, exposure, allowed);
    long start = wire.rig().clock().nanos();
    if (refusal.isPresent()) {
      return result(each, exposure, notebook, Verdict.SKIPPED, refusal.get(), start, List.of());
    }
    Verdict verdict;
    String reason = "";
    try {
      renewIfWorn(each);
      new CaseRun(wire, finder, keeper, each, exposure, notebook).run(keepData);
      verdict = notebook.verdict();
    } catch (CaseContext.Skipped e) {
      verdict = notebook.has(Verdict.FAIL) ? Verdict.FAIL : Verdict.SKIPPED;
      reason = String.valueOf(e.getMessage());
    } catch (StillLocked e) {
      verdict = Verdict.FAIL;
      stopped = String.valueOf(e.getMessage());
      notebook.add(
          Check.judged(Sense.REPLY, false, "(putting the unit back)", "an answer", "nothing")
              .withHint("its lock does not let go"));
    } catch (RigFailure | Interrupted e) {
      verdict = Verdict.ERROR;
      reason = String.valueOf(e.getMessage());
      stopped = reason;
      // Silence from a pulled cable is no finding about the module.
      notebook.checks.replaceAll(
          c -> c.verdict() == Verdict.FAIL ? c.withVerdict(Verdict.ERROR) : c);
    }
    if (exposure.hazard().exceeds(Hazard.RESTORABLE) && !keepData) {
      worn = true;
    }
    return result(each, exposure, notebook, verdict, reason, start, wire.takeTranscript());
  }

  private Optional<String> refusal(Case each, HazardAnalysis exposure, SessionPolicy allowed) {
    if (!stopped.isEmpty()) {
      return Optional.of("the run had stopped");
    }
    if (!mismatch.isEmpty() && wire.rig().wiring().real() && isHarmfulToAnyModel(each)) {
      return Optional.of(
          "the unit is not the model that was named, so only volatile cases are sent");
    }
    return CaseAdmission.refusal(each, exposure, wire.rig(), wire.canAsk(), allowed);
  }

  private static boolean isHarmfulToAnyModel(Case each) {
    return Profiles.all().stream()
        .anyMatch(model -> HazardAnalysis.of(each.sends(), model).hazard() != Hazard.VOLATILE);
  }

  // An emulator that a permanent case has changed is swapped, so that no case depends on another.
  private void renewIfWorn(Case each) {
    Optional<Runnable> swap = wire.rig().controls().freshUnit();
    if (swap.isPresent() && (worn || each.needs().contains(Need.Plain.FACTORY_STATE))) {
      swap.get().run();
      wire.caughtUp();
      wire.note("a fresh emulated unit");
      keeper.renewRoute(HazardAnalysis.of(Bytes.EMPTY, wire.profile()));
    }
    worn = false;
  }

  private CaseResult result(
      Case each,
      HazardAnalysis exposure,
      CaseContext notebook,
      Verdict verdict,
      String reason,
      long start,
      List<Traffic> transcript) {
    return new CaseResult(
        each.id(),
        wire.profile().id(),
        verdict,
        reason,
        Spelling.of(exposure.hazard()),
        each.clauses(),
        each.script(),
        RunFacts.again(wire, keeper.baud(), policy, each, exposure),
        (wire.rig().clock().nanos() - start) / 1000,
        List.copyOf(notebook.checks),
        List.copyOf(notebook.readings),
        List.copyOf(notebook.measurements),
        transcript,
        "");
  }

  /** The unit and its rig, as the record keeps them. */
  public Unit unit() {
    return RunFacts.unit(wire, keeper, mismatch);
  }

  /** What was seen while the unit was greeted or put back. Complete once the session is closed. */
  public List<UnitFinding> findings() {
    return List.copyOf(findings);
  }

  /** The rig fault that ended the session, or empty. */
  public String stopped() {
    return stopped;
  }

  /** What a user should be told that belongs to no case. Complete once the session is closed. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /**
   * Ends the running case early, after which the unit is still put back. Any thread may call it.
   */
  public void interrupt() {
    wire.stop();
  }

  @Override
  public void close() {
    try {
      warnings.addAll(keeper.close());
    } catch (RigFailure e) {
      warnings.add("The unit could not be put back: " + e.getMessage());
    }
  }
}
