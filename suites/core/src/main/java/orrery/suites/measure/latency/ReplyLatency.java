package orrery.suites.measure.latency;

import java.util.List;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Measurement;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.ReplyDelay;
import orrery.suites.measure.common.TimedSerial;

/** Measures how long a unit takes to start a reply. */
public final class ReplyLatency {
  private static final String CLAUSE = "replies.latency";
  private static final String STEP = "time the reply to read-type";
  private static final int SAMPLES = 150;

  private ReplyLatency() {}

  public static Case of() {
    return Procedure.onCable(
        "replies/latency", List.of(CLAUSE), Bytes.EMPTY, ReplyLatency::measure);
  }

  private static void measure(TimedSerial cable) {
    Optional<ReplyDelay> delay = ReplyDelay.of(cable);
    Optional<List<Long>> trips = delay.flatMap(found -> found.sample(SAMPLES));
    if (trips.isPresent()) {
      cable.bench.add(figure(cable, delay.orElseThrow(), trips.get()));
      cable.record(STEP, "every query was answered");
    } else {
      cable.judge(false, STEP, "an answer to every query", "a lost or wrong answer");
      cable.close();
    }
  }

  private static Measurement figure(TimedSerial cable, ReplyDelay delay, List<Long> trips) {
    long wire = cable.wire(SafeBytes.PROBE.size() + 1);
    long usual = trips.stream().sorted().toList().get(SAMPLES / 2) - delay.period() / 2;
    // Its timer's period is known only so well, and a quick unit on a wire must not fall short.
    boolean wired = usual + 3 * delay.period() / SAMPLES >= wire;
    String adapter = cable.bench.rig().wiring().adapter();
    MeasurementBuilder figure =
        delay
            .figure("reply.latency", "ms", CLAUSE)
            .note(
                wired
                    ? "From the end of the query to the start of the reply."
                    : "The whole round trip, since this port is faster than a wire at its speed.")
            .note(adapter.isEmpty() ? "" : "The port: " + adapter + ".");
    return delay.timeOf(
        figure, trips.stream().map(trip -> (trip - (wired ? wire : 0)) / 1e6).toList());
  }
}
