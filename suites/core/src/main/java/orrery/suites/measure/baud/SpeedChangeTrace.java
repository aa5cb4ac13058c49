package orrery.suites.measure.baud;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.Analyser.SentByte;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Bench;
import orrery.suites.measure.common.MeasurementBuilder;

/** A change of speed and the two-byte queries after it, as the rig's analyser saw them. */
record SpeedChangeTrace(Bench bench, List<SentByte> queries, long changedAt, long sampleNanos) {
  /** Runs the steps, under the analyser if there is one. They send the command, then queries. */
  static SpeedChangeTrace of(Bench bench, Bytes command, int oldBaud, int newBaud, Runnable steps) {
    Optional<Analyser> analyser = bench.rig().analyser();
    if (analyser.isEmpty()) {
      steps.run();
      return new SpeedChangeTrace(bench, List.of(), 0, 0);
    }
    Analyser.Trace trace = analyser.get().record(steps);
    List<SentByte> before = trace.sent(oldBaud, Long.MIN_VALUE);
    int at =
        Collections.lastIndexOfSubList(
            before.stream().map(SentByte::value).toList(), command.stream().boxed().toList());
    if (at < 0) {
      throw new RigFailure(
          "The analyser did not see %s at %s baud. Check its channel and sample rate, and that \"startup\" is long enough."
              .formatted(command, oldBaud));
    }
    long changedAt = before.get(at + command.size() - 1).endNanos();
    long midStopBit = changedAt - Uart.wireNanos(1, oldBaud) / 20;
    return new SpeedChangeTrace(
        bench, trace.sent(newBaud, midStopBit), changedAt, trace.sampleNanos());
  }

  /**
   * Adds the recovery time by the wire's times, and the host's bias. False, with nothing added, if
   * there is no analyser or the capture does not hold these queries.
   *
   * @param first the first query that the unit heard, counted from 0
   * @param hostNanos how long after the command the host thinks that query started
   */
  boolean report(MeasurementBuilder figure, int first, long hostNanos) {
    if (2 * first >= queries.size()
        || IntStream.rangeClosed(0, first)
            .anyMatch(i -> queries.get(2 * i).value() != Command.PREFIX)) {
      return false;
    }
    SentByte heard = queries.get(2 * first);
    // A UART that starts to listen in the middle of a byte may still get it.
    double high = sinceChange(heard.endNanos() + sampleNanos);
    figure.note("Timed on the wire.");
    if (first == 0) {
      bench.add(
          figure
              .note("Only a bound: it heard the first query that the host could send.")
              .bound(null, high));
    } else {
      long missed = queries.get(2 * first - 2).startNanos();
      figure.note("From the command's last byte until the unit listens at the new speed.");
      bench.add(
          figure.value(
              sinceChange((missed + heard.startNanos()) / 2),
              sinceChange(missed - sampleNanos),
              high));
    }
    double bias = (heard.startNanos() - changedAt - hostNanos) / 1e6;
    bench.add(
        new MeasurementBuilder("baud.host-bias", "ms", BaudRecovery.CLAUSE)
            .note("By how much the first query that was heard left later than the host reckoned.")
            .value(bias, bias - sampleNanos / 1e6, bias + sampleNanos / 1e6));
    return true;
  }

  private double sinceChange(long nanos) {
    return Math.max(0, nanos - changedAt) / 1e6;
  }
}
