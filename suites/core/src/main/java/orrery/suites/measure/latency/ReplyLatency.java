package orrery.suites.measure.latency;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.common.Procedure;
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
    Random random = new Random(cable.bench.seed());
    List<Long> trips = new ArrayList<>();
    while (trips.size() < SAMPLES) {
      // An uneven pause keeps the queries out of step with a USB adapter's polling.
      cable.pause(TimedSerial.MILLI + random.nextLong(TimedSerial.MILLI));
      OptionalLong trip = cable.roundTrip();
      if (trip.isEmpty()) {
        cable.judge(false, STEP, "an answer to every query", "a lost or wrong answer");
        cable.close();
        return;
      }
      trips.add(trip.getAsLong());
    }
    long wire = cable.wire(SafeBytes.PROBE.size() + 1);
    boolean wired = trips.stream().filter(trip -> trip >= wire).count() > SAMPLES / 2;
    String adapter = cable.bench.rig().wiring().adapter();
    cable.bench.add(
        new MeasurementBuilder("reply.latency", "ms", CLAUSE)
            .note(
                wired
                    ? "From the end of the query to the start of the reply."
                    : "The whole round trip, since this port is faster than a wire at its speed.")
            .note(adapter.isEmpty() ? "" : "It includes the delay of the adapter: " + adapter + ".")
            .median(trips.stream().map(trip -> (trip - (wired ? wire : 0)) / 1e6).toList()));
    cable.record(STEP, "every query was answered");
  }
}
