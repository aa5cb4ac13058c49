package orrery.suites.measure;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.bench.Need.Plain;
import orrery.suites.bench.SafeBytes;

/** A case whose steps are Java. */
record Procedure(
    String id, List<String> clauses, Set<Need> needs, Bytes sends, Consumer<Bench> steps)
    implements Case {

  /** A case for a serial line. Without replies it is unobserved, and sends nothing. */
  static Procedure onCable(String id, List<String> clauses, Bytes sends, Consumer<Cable> steps) {
    return new Procedure(
        id,
        clauses,
        Set.of(Plain.SERIAL),
        SafeBytes.PROBE.plus(sends),
        bench -> {
          if (bench.canAsk()) {
            steps.accept(new Cable(bench));
          } else {
            bench.add(Cable.noReplies(id));
          }
        });
  }

  /** A case for an I²C bus. */
  static Procedure onBus(String id, String clause, Bytes sends, Consumer<Bus> steps) {
    return new Procedure(
        id,
        List.of(clause),
        Set.of(Plain.I2C),
        SafeBytes.PROBE.plus(sends),
        bench -> steps.accept(new Bus(bench)));
  }

  Procedure needing(Plain... more) {
    Set<Need> all = new LinkedHashSet<>(needs);
    all.addAll(List.of(more));
    return new Procedure(id, clauses, Collections.unmodifiableSet(all), sends, steps);
  }

  @Override
  public void run(Bench bench) {
    steps.accept(bench);
  }
}
