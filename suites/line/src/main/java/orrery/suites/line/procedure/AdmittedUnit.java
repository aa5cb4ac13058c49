package orrery.suites.line.procedure;

import java.util.function.Supplier;
import orrery.fixtures.input.BadInput;
import orrery.rigs.rig.Rig;
import orrery.suites.line.delivery.OnVerdict;
import orrery.suites.line.delivery.VerdictDelivery;
import orrery.suites.line.history.LocalStore;
import orrery.suites.line.history.RunningAttempt;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.run.Interruption;

/** A unit that may be tested, from the note that its attempt has begun to its stored verdict. */
public final class AdmittedUnit {
  private final Acceptance acceptance;
  private final String wiring;
  private final LocalStore store;
  private final VerdictDelivery delivery;
  private final OnVerdict onVerdict;

  /** An attempt that has begun. It must be run, once. */
  public interface Begun {
    /** Returns once the verdict is safe on disk, or throws {@link HistoryUnavailable}. */
    Acceptance.Result run(Supplier<Rig> opener, Acceptance.Watcher watcher, Interruption stop);
  }

  AdmittedUnit(
      Acceptance acceptance,
      String wiring,
      LocalStore store,
      VerdictDelivery delivery,
      OnVerdict onVerdict) {
    this.acceptance = acceptance;
    this.wiring = wiring;
    this.store = store;
    this.delivery = delivery;
    this.onVerdict = onVerdict;
  }

  /** Its id, spelt as the history has it. */
  public String id() {
    return acceptance.request().unit();
  }

  /** From now on, a process that is killed leaves an interrupted attempt. */
  public Begun begin() {
    Acceptance.Result ifKilled = acceptance.ifKilled();
    RunningAttempt running =
        store.begin(ifKilled.attempt(), ifKilled.record(), onVerdict.queue(), wiring);
    return (opener, watcher, stop) -> {
      try (running) {
        Acceptance.Result result;
        try {
          result = acceptance.diagnosed(acceptance.run(opener, watcher, stop));
        } catch (BadInput rigRefused) {
          running.discard();
          throw rigRefused;
        }
        running.finish(result.attempt(), result.record());
        delivery.announce(onVerdict, result.attempt());
        return result;
      }
    };
  }
}
