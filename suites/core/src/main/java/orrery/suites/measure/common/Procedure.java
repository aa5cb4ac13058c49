package orrery.suites.measure.common;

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
import orrery.suites.measure.i2c.PacedBus;

/** A case whose steps are Java. */
public record Procedure(
    String id, List<String> clauses, Set<Need> needs, Bytes sends, Consumer<Bench> steps)
    implements Case {

  /** A case for a serial line. Without replies it is unobserved, and sends nothing. */
  public static Procedure onCable(
      String id, List<String> clauses, Bytes sends, Consumer<TimedSerial> steps) {
    return new Procedure(
        id,
        clauses,
        Set.of(Plain.SERIAL),
        SafeBytes.PROBE.plus(sends),
        bench -> {
          if (bench.canAsk()) {
            steps.accept(new TimedSerial(bench));
          } else {
            bench.add(TimedSerial.noReplies(id));
          }
        });
  }

  /** A case for an I²C bus. */
  public static Procedure onBus(String id, String clause, Bytes sends, Consumer<PacedBus> steps) {
    return new Procedure(
        id,
        List.of(clause),
        Set.of(Plain.I2C),
        SafeBytes.PROBE.plus(sends),
        bench -> steps.accept(new PacedBus(bench)));
  }

  public Procedure needing(Plain... more) {
    Set<Need> all = new LinkedHashSet<>(needs);
    all.addAll(List.of(more));
    return new Procedure(id, clauses, Collections.unmodifiableSet(all), sends, steps);
  }

  @Override
  public void run(Bench bench) {
    steps.accept(bench);
  }
}
