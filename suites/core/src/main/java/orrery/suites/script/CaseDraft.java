package orrery.suites.script;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Need;
import orrery.suites.guard.PlannedStep;

/** What is known of a case while its lines are being read. */
final class CaseDraft {
  final Profile profile;
  final String script;
  final List<String> clauses = new ArrayList<>();
  final Set<Need> needs = new LinkedHashSet<>();

  final Map<String, DotArea> keptAreas = new HashMap<>();

  private final List<PlannedStep> plan = new ArrayList<>();
  private Duration waits = Duration.ZERO;

  CaseDraft(Profile profile, String script) {
    this.profile = profile;
    this.script = script;
  }

  /** Notes bytes that the case sends. What a unit makes of them depends on the unit. */
  void sends(Bytes bytes) {
    plan.add(new PlannedStep.Send(bytes));
  }

  void hostBaud(int baud) {
    needs.add(Need.Plain.SERIAL);
    plan.add(new PlannedStep.HostBaud(baud));
  }

  void overrideJumper(boolean in) {
    plan.add(new PlannedStep.OverrideJumper(in));
  }

  void waits(Duration duration) {
    waits = waits.plus(duration);
  }

  void restart() {
    plan.add(new PlannedStep.PowerCycle());
  }

  ScriptCase finish(String id, List<ScriptStep> steps) {
    if (!waits.isZero()) {
      needs.add(new Need.Patience(waits));
    }
    return new ScriptCase(
        id,
        List.copyOf(clauses),
        Collections.unmodifiableSet(needs),
        List.copyOf(plan),
        script,
        bench -> steps);
  }
}
