package orrery.suites.script;

import java.util.List;
import java.util.Set;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;

/** A case that asks for more than a profile has, and so is skipped with the reason. */
record UnfitCase(String id, List<String> clauses, String reason, String script) implements Case {
  @Override
  public Set<Need> needs() {
    return Set.of(new Need.Unmet(reason));
  }

  @Override
  public Bytes sends() {
    return Bytes.EMPTY;
  }

  @Override
  public void run(Bench bench) {
    throw bench.skip(reason);
  }
}
