package orrery.suites.script;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.guard.PlannedStep;

/**
 * A case read from a script.
 *
 * @param steps its steps for the unit that it meets, whose font may not be the one planned for
 */
record ScriptCase(
    String id,
    List<String> clauses,
    Set<Need> needs,
    List<PlannedStep> plan,
    String script,
    Function<Bench, List<ScriptStep>> steps)
    implements Case {
  ScriptCase withSteps(Function<Bench, List<ScriptStep>> other) {
    return new ScriptCase(id, clauses, needs, plan, script, other);
  }

  @Override
  public Bytes sends() {
    return Bytes.join(
        plan.stream()
            .map(step -> step instanceof PlannedStep.Send send ? send.bytes() : Bytes.EMPTY)
            .toList());
  }

  @Override
  public void run(Bench bench) {
    new ScriptExecution(bench, needs.contains(Need.Plain.I2C)).perform(steps.apply(bench));
  }
}
