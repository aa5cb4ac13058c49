package orrery.suites.session;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.bench.Need;
import orrery.suites.keeping.Finder;
import orrery.suites.keeping.Keeper;
import orrery.suites.wire.Wire;

/** One case on one unit: prepare, journal, run, find what is unread, and restore. */
final class CaseRun {
  private static final int SURELY_HELD = 16;
  private static final Duration QUIET = Duration.ofMillis(100);

  private final Wire wire;
  private final Finder finder;
  private final Keeper keeper;
  private final Case each;
  private final HazardAnalysis exposure;
  private final CaseContext notebook;

  CaseRun(
      Wire wire,
      Finder finder,
      Keeper keeper,
      Case each,
      HazardAnalysis exposure,
      CaseContext notebook) {
    this.wire = wire;
    this.finder = finder;
    this.keeper = keeper;
    this.each = each;
    this.exposure = exposure;
    this.notebook = notebook;
  }

  /** Runs the case. Whatever it throws is thrown on once the unit has been put back. */
  void run(boolean keepData) {
    wire.outgoing().permit(Hazard.VOLATILE, Set.of());
    checkTheWayBack();
    prepare();
    if (!keeper.before(exposure)) {
      notebook.add(
          Check.judged(
                  Sense.REPLY,
                  false,
                  "read-customer-data, twice",
                  "the same 16 bytes",
                  "something else")
              .withHint("the old data could not be read for sure, so nothing was written"));
      finder.resynchronise();
      return;
    }
    boolean closed = false;
    RuntimeException thrown = null;
    try {
      wire.outgoing().permit(exposure.hazard(), exposure.changes());
      wire.outgoing().beginCase();
      wire.stoppable(true);
      wire.note(Traffic.BEGINS);
      each.run(notebook);
      wire.note(Traffic.ENDS);
      wire.stoppable(false);
      closed = close();
    } catch (RuntimeException e) {
      thrown = e;
    }
    wire.stoppable(false);
    tidy(closed, keepData);
    if (thrown != null) {
      throw thrown;
    }
  }

  private void checkTheWayBack() {
    Optional<SerialLink> serial = wire.serial().filter(link -> wire.rig().wiring().real());
    for (int baud : serial.isPresent() ? exposure.speeds() : List.<Integer>of()) {
      int first = wire.baud();
      if (!serial.orElseThrow().setBaud(baud)) {
        throw notebook.skip("this port cannot run at " + baud + " baud");
      }
      serial.orElseThrow().setBaud(first);
    }
    for (I2cAddress address : exposure.addresses()) {
      if (!address.equals(wire.address())
          && wire.i2c().filter(bus -> bus.probe(address)).isPresent()) {
        throw notebook.skip("another device on the bus has the address " + address);
      }
    }
  }

  private void prepare() {
    wire.drain(Duration.ZERO);
    if (!wire.prepare()) {
      wire.note("the unit refused a byte; preparing it once more");
      requireAnswer();
      if (!wire.prepare()) {
        notebook.add(Check.judged(Sense.ACK, false, "(start of the case)", "ack", "nak"));
      }
    }
  }

  /** True if the unit answered its closing queries, and so is known to be in step. */
  private boolean close() {
    EndOfCaseCheck closing = new EndOfCaseCheck(wire, keeper);
    boolean reachable =
        wire.outgoing().isIdle()
            && wire.baud() == keeper.baud()
            && wire.address().equals(keeper.address())
            && !wire.isOverridden()
            && !wire.outgoing().isFlowControlled()
            && exposure.changes().stream().allMatch(Setting.CUSTOMER_DATA::equals);
    Optional<Check> failed = reachable ? closing.ask(notebook.grace()) : closing.listen();
    // After an open question or an unknown opcode, a sound unit may well be out of step.
    boolean excused =
        !notebook.readings.isEmpty() || wire.outgoing().sentUnknownOpcode() || mayHaveOverrun();
    if (!notebook.has(Verdict.FAIL)) {
      failed.filter(check -> EndOfCaseCheck.isUnread(check) || !excused).ifPresent(notebook::add);
    }
    return reachable && failed.isEmpty();
  }

  // With nothing to observe, nothing held the host back, and no manual gives a command's time.
  private boolean mayHaveOverrun() {
    return wire.serial().isPresent()
        && notebook.checks.stream().allMatch(check -> check.verdict() == Verdict.UNOBSERVED)
        && each.sends().size() > SURELY_HELD;
  }

  private void tidy(boolean inStep, boolean keepData) {
    keeper.permitRestoring(exposure.hazard());
    wire.finishCommand();
    if (wire.outgoing().isFlowControlled()) {
      // With a low mark, the very bytes that turn it off are answered.
      wire.send(wire.profile().commands().bytes("flow-control-off"));
      wire.settle();
      wire.drain(QUIET);
    }
    boolean keys = each.needs().stream().anyMatch(need -> need instanceof Need.Key);
    if (wire.releaseControls()) {
      wire.powerCycle();
      keeper.renewRoute(exposure);
      keeper.permitRestoring(exposure.hazard());
    }
    if (exposure.changes().isEmpty()) {
      wire.serial().ifPresent(link -> link.setBaud(keeper.baud()));
      wire.address(keeper.address());
    }
    if (!inStep) {
      wire.settle();
    }
    for (String left : keeper.after(keepData)) {
      notebook.add(
          Check.judged(Sense.REPLY, false, "(putting the unit back)", left, "something else")
              .withHint("the unit did not take its old value back"));
    }
    if (!inStep && exposure.changes().isEmpty()) {
      requireAnswer();
    }
    undo();
    if (keys) {
      // A key let go just now may still send its code.
      wire.prepare();
      wire.settle();
      wire.drain(QUIET);
    }
  }

  private void undo() {
    new Decoder(wire.profile().commands())
        .accept(each.sends()).stream()
            .map(token -> token instanceof Token.Call call ? call.command().undo() : Bytes.EMPTY)
            .filter(bytes -> !bytes.isEmpty())
            .distinct()
            .forEach(wire::send);
  }

  private void requireAnswer() {
    if (finder.resynchronise()) {
      return;
    }
    // Wiping its memory, or bytes that it misread, may have left it at another speed.
    if (exposure.hazard().exceeds(Hazard.RESTORABLE) && keeper.reclaim()) {
      return;
    }
    throw new RigFailure(
        "The module ("
            + wire.rig().wiring().place()
            + ") stopped answering. Check the cable and the power.");
  }
}
