package orrery.suites.session;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Unit;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.guard.Refused;
import orrery.suites.guard.Risk;
import orrery.suites.guard.UnitBelief;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.Journal;
import orrery.suites.restore.Recovery;
import orrery.suites.restore.TestPatterns;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitIdentity;
import orrery.suites.unit.UnitProof;
import orrery.suites.unit.UnitSilent;

/** One unit on one rig, from first contact until it has been put back. Every case runs here. */
public final class Session implements AutoCloseable {
  private final UnitAccess unit;
  private final UnitLink link;
  private final UnitKeeper keeper;
  private final SessionPolicy policy;
  private final SuppliedFont font;
  private final PhotoBudget photos = new PhotoBudget();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<UnitFinding> findings = new ArrayList<>();
  private String mismatch = "";
  private String unproven = "";
  private String stopped = "";
  private boolean probedLock;
  private boolean speedFailed;
  private boolean worn;

  private Session(UnitAccess unit, Journal journal, SessionPolicy policy) {
    this.unit = unit;
    this.link = unit.link();
    this.keeper = new UnitKeeper(unit, journal, policy.label());
    this.policy = policy;
    this.font = new SuppliedFont(link);
  }

  /**
   * Puts back what an earlier run left changed, and greets the unit. The caller keeps the rig, and
   * closes it after the session.
   *
   * @throws UnitSilent if the unit does not answer
   * @throws RigFailure if the rig fails, or the unit is changed and cannot be put back
   */
  public static Session open(Rig rig, Profile profile, SessionPolicy policy) {
    return open(rig, profile, policy, List.of());
  }

  /**
   * As {@link #open(Rig, Profile, SessionPolicy)}, with what was found before the model was known.
   */
  public static Session open(
      Rig rig, Profile profile, SessionPolicy policy, List<UnitFinding> earlier) {
    UnitAccess unit = UnitAccess.of(rig, profile, policy.progress());
    int given = unit.link().baud();
    unit.link().relax(true);
    Journal journal = new Journal(policy.home(), rig.wiring());
    Recovery recovery = new Recovery(unit, journal);
    recovery.run(Recovery.Request.beforeTesting(policy.label()));
    Session session = new Session(unit, journal, policy);
    session.warnings.addAll(recovery.notices());
    earlier.forEach(session::find);
    recovery.findings().forEach(session::find);
    try {
      session.greet(given);
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
    return session;
  }

  private void greet(int given) {
    Optional<UnitProof> proof = new Greeting(unit, keeper, this::find).greet(given);
    mismatch = proof.map(UnitProof::mismatch).orElse("");
    // An emulator in process may be given anything, whatever it turns out to be.
    if (link.rig().wiring().real()
        && !proof.map(UnitProof::proven).orElse(link.rig().wiring().replies())) {
      restrict(proof.isPresent());
    }
    Consumer<Bytes> show =
        bytes -> {
          link.send(bytes);
          link.settle();
        };
    link.rig().senses().screen().ifPresent(sense -> warnings.addAll(sense.calibrate(show)));
  }

  private void restrict(boolean asked) {
    link.guard().believe(UnitBelief::ofAnyGeneration);
    unproven =
        asked
            ? "the unit does not answer as " + link.profile().id() + " does"
            : "a unit that never replies cannot be identified or put back";
    String stored =
        link.profile().commands().all().stream()
            .filter(command -> command.hazard() != Hazard.VOLATILE)
            .map(Command::name)
            // Turning it off is what keeps the other commands volatile, so that is still sent.
            .map(name -> name.equals("remember") ? "remember on" : name)
            .collect(Collectors.joining(", "));
    String limit =
        " It gets only what is volatile on every known model."
            + (stored.isEmpty() ? "" : " Not sent: " + stored + ".");
    if (!mismatch.isEmpty()) {
      mismatch += limit;
    } else if (asked) {
      warnings.add(
          "The unit answers a query that its manual does not have, as a later generation would."
              + limit);
    } else {
      warnings.add(
          "The unit never replies, so its model and its speed are taken on trust." + limit);
    }
  }

  /** Runs a case, or skips it. After a rig fault, every later case is skipped. */
  public CaseResult run(Case each) {
    return run(each, policy, false);
  }

  /** Runs a case whose permanent changes and customer data are meant to stay. */
  public CaseResult provision(Case each) {
    return run(each, policy.allowing(List.of("permanent")), true);
  }

  private CaseResult run(Case each, SessionPolicy allowed, boolean keepData) {
    long start = link.rig().clock().nanos();
    CaseLog log = new CaseLog(link.guard(), photos);
    List<RuntimeException> failures = new ArrayList<>();
    Hazard hazard = Hazard.VOLATILE;
    boolean sent = false;
    try {
      CaseAdmission admission = new CaseAdmission(link, keeper, allowed, unproven, speedFailed);
      HazardAnalysis analysis =
          HazardAnalysis.of(
              each.plan(), link.belief().inStep().assumedAt(keeper.baud()), keeper.baud());
      hazard = analysis.hazard();
      if (!stopped.isEmpty()) {
        throw new Refused(hazard, "the run had stopped");
      }
      admit(each, analysis, admission);
      sent = true;
      guardOwnersValues(each, analysis, admission, keepData);
      hazard = CaseAdmission.worst(admission.risks(analysis));
      renewIfWorn(each);
      CaseRun run = new CaseRun(unit, keeper, font, each, analysis, log);
      run.run(policy.seed() * 31 + each.id().hashCode(), admission, keepData);
      failures.addAll(run.failures());
      run.findings().forEach(this::find);
      speedFailed |= analysis.changes().contains(Setting.SPEED) && log.has(Verdict.FAIL);
      if (admission.mayBeLocked() && failures.stream().allMatch(Refused.class::isInstance)) {
        probeLock(admission);
      }
      worn |= analysis.hazard().exceeds(Hazard.STRANDING) && !keepData;
    } catch (Refused | RigFailure e) {
      failures.add(e);
    }
    CaseOutcome outcome = CaseOutcome.of(log, failures, hazard);
    stopped = outcome.stopsTheRun() ? outcome.reason() : stopped;
    if (failures.stream().anyMatch(UnitSilent.class::isInstance)) {
      find(
          new UnitFinding(
              UnitFinding.Kind.SILENT, "The unit stopped answering in " + each.id() + "."));
    }
    return new CaseResult(
        each.id(),
        link.profile().id(),
        outcome.verdict(),
        outcome.reason(),
        Spelling.of(outcome.hazard()),
        each.clauses(),
        each.script(),
        RunFacts.again(link, keeper.baud(), policy, each, outcome.hazard()),
        (link.rig().clock().nanos() - start) / 1000,
        List.copyOf(log.checks),
        List.copyOf(log.readings),
        List.copyOf(log.measurements),
        sent ? link.takeTranscript() : List.of(),
        "");
  }

  private static void admit(Case each, HazardAnalysis analysis, CaseAdmission admission) {
    List<Risk> risks = admission.risks(analysis);
    Optional<String> refusal = admission.refusal(each, analysis, risks);
    if (refusal.isPresent()) {
      throw new Refused(CaseAdmission.worst(risks), refusal.get());
    }
  }

  /** Stops a case that would take a test's data for the owner's, or lift the owner's lock. */
  private void guardOwnersValues(
      Case each, HazardAnalysis analysis, CaseAdmission admission, boolean keepData) {
    Bytes mark = keeper.identity().mark();
    if (!keepData
        && !policy.label().isEmpty()
        && !UnitIdentity.isBlank(mark)
        && TestPatterns.writtenBy(analysis.calls()).contains(mark)) {
      throw new RigFailure(TestPatterns.unknownOwner(mark));
    }
    if (analysis.changes().contains(Setting.LOCK) && !admission.isLockKnown()) {
      probeLock(admission);
      admit(each, analysis, admission);
      warnings.add(
          "A data lock level cannot be read, so the unit is taken to have come unlocked. If its owner saved a level, that is back in force at the next power-up, unless this unit also stores set-lock, which erases it. A rig file can state it as \"unit: {lock: LEVEL}\".");
    }
  }

  private void probeLock(CaseAdmission admission) {
    if (!probedLock && link.serial().isPresent() && link.profile().commands().has("set-baud")) {
      probedLock = true;
      SpeedLockProbe.run(unit, keeper, admission).forEach(this::find);
    }
    if (admission.seemsLocked()) {
      find(
          new UnitFinding(
              UnitFinding.Kind.ARRIVED_LOCKED,
              "The unit ignores speed codes, so it seems to have arrived locked, unless its override jumper is in. Its lock is left alone. To test it fully, state its level as \"unit: {lock: LEVEL}\" in a rig file, or run orrery recover --unlock."));
    }
  }

  private void find(UnitFinding finding) {
    if (!findings.contains(finding)) {
      findings.add(finding);
    }
  }

  // An emulator that a permanent case has changed is swapped, so that no case depends on another.
  private void renewIfWorn(Case each) {
    Optional<Runnable> swap = link.rig().controls().freshUnit();
    if (swap.isPresent() && (worn || each.needs().contains(Need.Plain.FACTORY_STATE))) {
      swap.get().run();
      link.caughtUp();
      link.note("a fresh emulated unit");
      keeper.replaced();
    }
    worn = false;
  }

  /** The unit and its rig, as the record keeps them. */
  public Unit unit() {
    return RunFacts.unit(link, keeper, mismatch, findings());
  }

  /** What was seen while the unit was greeted or put back. Complete once the session is closed. */
  public List<UnitFinding> findings() {
    return List.copyOf(findings);
  }

  /** The rig fault that ended the session, or empty. */
  public String stopped() {
    return stopped;
  }

  /** What a user should be told that belongs to no case, and says nothing against the unit. */
  public List<String> warnings() {
    return Stream.concat(warnings.stream(), photos.warnings().stream()).toList();
  }

  /**
   * Ends the running case early, after which the unit is still put back. Any thread may call it.
   */
  public void interrupt() {
    link.stop();
  }

  @Override
  public void close() {
    try {
      keeper.close().ifPresent(text -> find(new UnitFinding(UnitFinding.Kind.NOT_RESTORED, text)));
    } catch (RigFailure | Refused e) {
      find(
          new UnitFinding(
              UnitFinding.Kind.NOT_RESTORED,
              "The unit could not be put back: "
                  + e.getMessage()
                  + " Run orrery recover with the same rig flags."));
    }
  }
}
