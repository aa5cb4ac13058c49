package orrery.suites.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.guard.Refused;
import orrery.suites.guard.SpeedBelief;
import orrery.suites.link.Permit;
import orrery.suites.link.UnitLink;
import orrery.suites.restore.Restoration;
import orrery.suites.restore.UnitKeeper;
import orrery.suites.unit.UnitAccess;
import orrery.suites.unit.UnitSilent;

/** One case on one unit: prepare, run, find what is unread, and put the unit back. */
final class CaseRun {
  /** The step of a check that was made while the unit was put back. */
  static final String PUTTING_BACK = "(putting the unit back)";

  private static final int SURELY_HELD = 16;
  private static final Duration QUIET = Duration.ofMillis(100);

  private final UnitAccess unit;
  private final UnitLink link;
  private final UnitKeeper keeper;
  private final SuppliedFont font;
  private final Case each;
  private final HazardAnalysis analysis;
  private final CaseLog log;
  private final List<RuntimeException> failures = new ArrayList<>();
  private final List<UnitFinding> findings = new ArrayList<>();
  private boolean inStep;

  CaseRun(
      UnitAccess unit,
      UnitKeeper keeper,
      SuppliedFont font,
      Case each,
      HazardAnalysis analysis,
      CaseLog log) {
    this.unit = unit;
    this.link = unit.link();
    this.keeper = keeper;
    this.font = font;
    this.each = each;
    this.analysis = analysis;
    this.log = log;
  }

  /** All that was thrown, the first failure first. */
  List<RuntimeException> failures() {
    return failures;
  }

  /** What the unit did wrongly while it was put back. */
  List<UnitFinding> findings() {
    return findings;
  }

  /** Runs the case and puts the unit back. Each part of that is tried, whatever failed before. */
  void run(long seed, CaseAdmission admission, boolean keepData) {
    CaseContext bench = new CaseContext(unit, keeper, font, analysis, log, seed);
    link.guard().permit(Permit.VOLATILE);
    if (!attempt(this::prepare)) {
      return;
    }
    List<SpeedBelief.Landing> missedBefore = link.belief().speed().misses();
    keeper.expect(analysis);
    link.guard()
        .permit(
            new Permit(
                analysis.hazard(),
                analysis.misheard().hazard(),
                call -> {
                  admission.require(call);
                  keeper.journal(call);
                }));
    try {
      attempt(() -> perform(bench));
    } finally {
      link.stoppable(false);
      attempt(this::quieten);
      attempt(this::releaseControls);
      if (attempt(() -> restore(keepData))) {
        attempt(this::undo);
      }
      link.guard().permit(Permit.VOLATILE);
    }
    link.belief().speed().misses().stream()
        .filter(miss -> !missedBefore.contains(miss))
        .forEach(this::reportMiss);
  }

  private boolean attempt(Runnable part) {
    try {
      part.run();
      return true;
    } catch (RuntimeException e) {
      failures.add(e);
      return false;
    }
  }

  private void prepare() {
    for (Token.Call call : analysis.calls()) {
      if (call.changes(Setting.ADDRESS) && analysis.exact()) {
        I2cAddress address = I2cAddress.ofEightBit(call.arguments().get(0));
        if (!address.equals(link.address())
            && link.i2c().filter(bus -> bus.probe(address)).isPresent()) {
          throw new Refused(
              Hazard.STRANDING, "another device on the bus has the address " + address);
        }
      }
    }
    link.drain(Duration.ZERO);
    if (!link.prepare()) {
      link.note("the unit refused a byte; preparing it once more");
      requireAnswer();
      if (!link.prepare()) {
        log.add(Check.judged(Sense.ACK, false, "(start of the case)", "ack", "nak"));
      }
    }
    if (font.lookBefore(analysis)) {
      link.prepare();
    }
  }

  private void perform(CaseContext bench) {
    if (analysis.changes().contains(Setting.CUSTOMER_DATA) && !keeper.confirmMark()) {
      log.add(
          Check.judged(
                  Sense.REPLY,
                  false,
                  "read-customer-data, twice",
                  "the same 16 bytes",
                  "something else")
              .withHint("the old data could not be read for sure, so nothing was written"));
      return;
    }
    link.workload().beginCase();
    link.stoppable(true);
    link.note(Traffic.BEGINS);
    each.run(bench);
    link.note(Traffic.ENDS);
    link.stoppable(false);
    // After an open question or an unknown opcode, a sound unit may well be out of step.
    boolean excused =
        !log.readings.isEmpty() || link.workload().sentUnknownOpcode() || mayHaveOverrun();
    EndOfCaseCheck.Ending ending = new EndOfCaseCheck(link, keeper.identity()).check(bench.grace());
    boolean failed = log.has(Verdict.FAIL);
    if (ending instanceof EndOfCaseCheck.Unread unread && !failed) {
      log.add(unread.failed());
    } else if (ending instanceof EndOfCaseCheck.OutOfStep out && !failed && !excused) {
      log.add(out.failed());
    }
    // Only the screen can show that a unit which never replies has lost its place.
    boolean trusted =
        !link.rig().wiring().replies()
            && !failed
            && log.readings.isEmpty()
            && !link.workload().sentUnknownOpcode()
            && link.belief().isIdle()
            && !link.belief().isInDoubt();
    inStep = ending instanceof EndOfCaseCheck.InStep || trusted;
  }

  // With nothing to observe, nothing held the host back, and no manual gives a command's time.
  private boolean mayHaveOverrun() {
    return link.serial().isPresent()
        && log.checks.stream().allMatch(check -> check.verdict() == Verdict.UNOBSERVED)
        && link.workload().bytesSent() > SURELY_HELD;
  }

  /** Ends a half-sent command and flow control, at the speed at which the unit hears them. */
  private void quieten() {
    SpeedBelief speed = link.belief().speed();
    if (speed.shown() && !speed.isShownAt(link.baud())) {
      link.baud(speed.likely().get(0));
    }
    link.finishCommand();
    if (link.workload().isFlowControlled() && link.belief().speed().isShownAt(link.baud())) {
      // With a low mark, the very bytes that turn it off are answered.
      link.send(link.profile().commands().bytes("flow-control-off"));
      link.settle();
      link.drain(QUIET);
    }
  }

  private void releaseControls() {
    if (link.controls().release()) {
      inStep = false;
      link.powerCycle();
      keeper.renewStanding(analysis.changes());
    }
  }

  private void restore(boolean keepData) {
    if (!keeper.hasChanges()) {
      link.baud(keeper.baud());
      link.address(keeper.address());
      if (!inStep) {
        requireAnswer();
      }
    }
    if (keeper.hasChanges()) {
      report(keeper.restore(keepData, inStep));
    }
  }

  private void requireAnswer() {
    if (unit.contact().resynchronise()) {
      return;
    }
    // Wiping its memory, or bytes that it misread, may have left it at another speed or address.
    boolean wiped = analysis.hazard().exceeds(Hazard.STRANDING);
    boolean elsewhere =
        link.serial().isPresent() ? unit.search().at(unit.search().listedSpeeds(List.of())) : wiped;
    if (elsewhere && link.baud() == keeper.baud() && link.serial().isPresent()) {
      return;
    }
    if (!elsewhere || !keeper.suspectMove()) {
      throw new UnitSilent(
          "The module ("
              + link.rig().wiring().place()
              + ") stopped answering. Check the cable and the power."
              + UnitSilent.otherCauses(link.rig().link()));
    }
    if (!wiped) {
      fail(
          "it stays at " + keeper.baud() + " baud",
          "it is at " + link.baud() + " baud",
          "no speed command was sent");
    }
  }

  private void report(Restoration.Outcome outcome) {
    for (String what : outcome.workedRound()) {
      findings.add(UnitKeeper.workedRound(what));
      fail("the manual's command puts it back", what, "it was put back by other means");
    }
    outcome
        .left()
        .forEach(left -> fail(left, "something else", "the unit did not take its old value back"));
  }

  private void reportMiss(SpeedBelief.Landing miss) {
    boolean portIsSure =
        link.serial()
            .filter(port -> miss.readings().stream().allMatch(baud -> port.support(baud).isShown()))
            .isPresent();
    if (portIsSure && !log.has(Verdict.FAIL)) {
      log.add(
          Check.judged(
              Sense.REPLY,
              false,
              "send " + miss.command().bytes(),
              "it answers at " + miss.readings().get(0) + " baud",
              "it answers at " + miss.to() + " baud"));
    }
  }

  private void fail(String expected, String observed, String hint) {
    log.add(Check.judged(Sense.REPLY, false, PUTTING_BACK, expected, observed).withHint(hint));
  }

  private void undo() {
    if (link.workload().isFlowControlled()) {
      quieten();
    }
    link.send(analysis.undo(font.profile()));
    if (each.needs().stream().anyMatch(need -> need instanceof Need.Key)) {
      // A key let go just now may still send its code.
      link.prepare();
      link.settle();
      link.drain(QUIET);
    }
  }
}
