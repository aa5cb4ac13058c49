package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import orrery.fixtures.input.Quantities;
import orrery.reports.record.Measurement;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.Analyser.BusByte;
import orrery.rigs.rig.I2cLink.Ack;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.rigs.rig.RigFailure;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.i2c.GapSearch.Outcome;

/**
 * How long the gaps of trials were on the wire. A host times only its own calls, and whatever a
 * driver adds makes the gap longer, so that the unit looks faster than it is. An analyser shows the
 * true gap. Without one, the time that the calls took bounds it.
 */
final class GapsOnWire {
  private static final int MOST_SWEEPS = 4;
  // Nine clocks at 100 kHz, the fastest that the manuals allow.
  private static final long BYTE_NANOS = 90_000;
  private static final int CLOCKS = 9;

  /** The bytes of the bus's log that came after a trial's gaps. */
  private record Trial(int from, int to) {}

  private final PacedBus bus;
  private final Optional<Analyser> analyser;
  private final List<Trial> uncounted = new ArrayList<>();
  private final List<Double> biases = new ArrayList<>();

  GapsOnWire(PacedBus bus) {
    this.bus = bus;
    analyser = bus.bench.rig().analyser();
  }

  /** A trial as the host saw it. */
  Outcome outcome(int from, int to, boolean lost) {
    uncounted.add(new Trial(from, to));
    return new Outcome(
        shortest(from, to, this::hostGap),
        shortest(from, to, i -> hostGap(i) + hidden(i - 1) + hidden(i)),
        lost);
  }

  private long hostGap(int index) {
    return bus.log.get(index).gapNanos();
  }

  private static long shortest(int from, int to, IntToLongFunction gap) {
    return IntStream.range(from, to).mapToLong(gap).min().orElseThrow();
  }

  /** How much of the time that a byte took may have lengthened a gap next to it. */
  private long hidden(int index) {
    if (index < 1 || !bus.bench.rig().wiring().real()) {
      return 0;
    }
    Beat beat = bus.log.get(index);
    long took = beat.nanos() - bus.log.get(index - 1).nanos() - beat.gapNanos();
    long bytes = beat.opensTransaction() && beat.ack() != Ack.NO_ANSWER ? 2 : 1;
    if (bus.link.pausesInsideTransactions()) {
      // The host makes each edge itself, so only the work of one clock lies outside its timing.
      return took / (CLOCKS * bytes);
    }
    // A call that is quicker than its bytes at 100 kHz shows a faster bus, of unknown speed.
    return took >= bytes * BYTE_NANOS ? took - bytes * BYTE_NANOS : Math.max(0, took);
  }

  /** Runs the search, and with an analyser counts every trial under its gap on the wire. */
  GapSearch search(LongFunction<Outcome> trial, long limit) {
    if (analyser.isEmpty()) {
      return new GapSearch(trial, limit);
    }
    List<GapSearch> begun = new ArrayList<>();
    int first = bus.log.size();
    Analyser.Trace trace = analyser.get().record(() -> begun.add(new GapSearch(trial, limit)));
    GapSearch search = begun.get(0);
    recount(search, trace, first);
    for (int i = 0; i < MOST_SWEEPS && search.isRough(); i++) {
      first = bus.log.size();
      recount(search, analyser.get().record(search::sweep), first);
    }
    return search;
  }

  private void recount(GapSearch search, Analyser.Trace trace, int first) {
    int address = bus.bench.address().sevenBit();
    List<BusByte> seen =
        trace.bus().stream().filter(each -> each.address() >> 1 == address).toList();
    requireSame(bus.log.subList(first, bus.log.size()), seen);
    List<Long> gaps = new ArrayList<>();
    for (Trial trial : uncounted) {
      gaps.add(shortest(trial.from(), trial.to(), i -> seen.get(i - first).gapNanos()));
      int last = trial.to() - 1;
      biases.add((seen.get(last - first).gapNanos() - hostGap(last)) / 1e3);
    }
    uncounted.clear();
    search.recount(gaps, trace.sampleNanos());
  }

  /** The trials repeat each other, so only a capture of every byte can be lined up with them. */
  private static void requireSame(List<Beat> sent, List<BusByte> seen) {
    if (sent.size() != seen.size()) {
      throw new RigFailure(
          "The analyser saw %s of the %s bytes on the bus. Check its channels and sample rate, that it captures until it is told to stop, and that \"startup\" is long enough."
              .formatted(seen.size(), sent.size()));
    }
    for (int i = 0; i < sent.size(); i++) {
      if (sent.get(i).ack() != Ack.NO_ANSWER && sent.get(i).value() != seen.get(i).value()) {
        throw new RigFailure(
            "The analyser and the host disagree about byte %s of %s on the bus. Check the analyser's ground and sample rate."
                .formatted(i + 1, sent.size()));
      }
    }
  }

  /** A sentence for the figure's note; empty on an emulator, whose times are exact. */
  String method(GapSearch search) {
    if (analyser.isPresent()) {
      return "Gaps timed on the wire, to " + Quantities.show(Duration.ofNanos(search.blur())) + ".";
    }
    long bias = search.provenSafe().orElse(0) - search.shortestSafe().orElse(0);
    return bus.bench.rig().wiring().real()
        ? "Gaps timed by the host. The upper end includes %s that its driver may have added."
            .formatted(Quantities.show(Duration.ofNanos(bias)))
        : "";
  }

  Optional<Measurement> bias(String clause, String variant) {
    return analyser.map(
        each ->
            new MeasurementBuilder("i2c.host-bias", "us", clause)
                .variant(variant)
                .note("By how much a gap on the wire exceeded the host's own figure for it.")
                .median(biases));
  }
}
