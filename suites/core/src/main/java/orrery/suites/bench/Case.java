package orrery.suites.bench;

import java.util.List;
import java.util.Set;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.guard.PlannedStep;

/** One case, for one model. */
public interface Case {
  /** {@code suite/name}. */
  String id();

  List<String> clauses();

  Set<Need> needs();

  /**
   * All of a script's bytes, and for a measurement at least one of each command that it may send.
   * The bench refuses anything worse.
   */
  Bytes sends();

  /** What it will do, as far as that bears on what the unit hears. */
  default List<PlannedStep> plan() {
    return List.of(new PlannedStep.Samples(sends()));
  }

  /**
   * Runs on a prepared unit. It need not tidy up: afterwards the unit is brought back into step,
   * found again if need be, and restored. Only unread reply bytes count against it.
   */
  void run(Bench bench);

  /** The user's script file that it comes from, or empty for a built-in case. */
  default String script() {
    return "";
  }
}
