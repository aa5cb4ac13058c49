package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.common.Observation;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;
import orrery.suites.measure.i2c.GapSearch.Outcome;

/** Judges each of the three I²C gaps at the manual's figure, and measures the unit's own. */
public final class GapCases {
  // A clean trial this near above the limit is taken as one at the limit.
  private static final long NEAR = 10_000;

  private static final String NO_LOSS = "nothing is lost";

  private enum Gap {
    BYTE("between the bytes of a transaction", Gaps.MANUAL.betweenBytes()),
    TRANSACTION("between transactions", Gaps.MANUAL.betweenTransactions()),
    READ("between reads", Gaps.MANUAL.betweenReads());

    final String where;
    final long limit;

    Gap(String where, Duration limit) {
      this.where = where;
      this.limit = limit.toNanos();
    }

    String id() {
      return Spelling.of(this) + "-gap";
    }
  }

  private final PacedBus bus;
  private final ArrivalCheck witness;
  private final Gap gap;
  private final GapsOnWire wire;
  private final List<Double> overshoots = new ArrayList<>();

  private GapCases(PacedBus bus, ArrivalCheck witness, Gap gap) {
    this.bus = bus;
    this.witness = witness;
    this.gap = gap;
    wire = new GapsOnWire(bus);
  }

  public static List<Case> cases(Profile profile) {
    return Arrays.stream(Gap.values())
        .filter(gap -> gap != Gap.READ || profile.has(Trait.REPLIES_OVER_I2C))
        .<Case>map(
            gap ->
                Procedure.onBus(
                    "i2c-timing/" + gap.id(),
                    "i2c." + gap.id(),
                    Bytes.EMPTY,
                    bus ->
                        ArrivalCheck.with(bus, witness -> new GapCases(bus, witness, gap).run())))
        .toList();
  }

  private void run() {
    if (gap == Gap.READ && witness.sense() != Sense.REPLY) {
      bus.bench.add(
          bus.bench.canAsk()
              ? Check.judged(Sense.REPLY, false, step(), "replies", "none at any pace")
              : TimedSerial.noReplies(step()));
    } else if (gap == Gap.BYTE && !bus.link.pausesInsideTransactions()) {
      judgeLoneBytes();
    } else {
      report(wire.search(this::trial, gap.limit));
    }
  }

  /** A kernel bus keeps the byte gap only between transactions of one byte each. */
  private void judgeLoneBytes() {
    boolean clean = IntStream.range(0, 16).noneMatch(i -> trial(gap.limit).lost());
    observe(clean, "write one byte to a transaction, " + limit() + " apart");
    String why = "this bus cannot pause inside a transaction; a bit-banged one can";
    bus.bench.add(Check.unobserved(witness.sense(), step(), NO_LOSS, why));
  }

  private Outcome trial(long nanos) {
    Duration asked = Duration.ofNanos(nanos);
    return gap == Gap.READ ? readTrial(asked) : writeTrial(asked);
  }

  private Outcome writeTrial(Duration asked) {
    bus.write(witness.reset());
    Bytes payload = witness.payload();
    int first = bus.log.size();
    List<Beat> beats = new ArrayList<>();
    if (gap == Gap.BYTE && bus.link.pausesInsideTransactions()) {
      Gaps easy = bus.easy();
      beats.addAll(
          bus.write(payload, new Gaps(asked, easy.betweenTransactions(), easy.betweenReads())));
    } else {
      for (int i = 0; i < payload.size() && (i < 2 || PacedBus.isAcknowledged(beats)); i++) {
        beats.addAll(
            bus.write(
                payload.slice(i, i + 1), i == 0 ? bus.easy() : new Gaps(asked, asked, asked)));
      }
    }
    // Some models refuse the byte after the one that they lost, so one more follows.
    boolean acknowledged = bus.write(SafeBytes.filler(1)) && PacedBus.isAcknowledged(beats);
    boolean lost = !acknowledged || !witness.arrived().getAsBoolean();
    if (lost) {
      bus.tidy();
    }
    // The first byte follows an easy gap, and counts only if the unit refused even that.
    return outcome(beats.size() > 1 ? first + 1 : first, first + beats.size(), asked, lost);
  }

  /** Both replies wait before the first read, so that the second tests the gap alone. */
  private Outcome readTrial(Duration asked) {
    bus.write(SafeBytes.PROBE.repeat(2));
    bus.read(1);
    int first = bus.log.size();
    Beat beat = bus.read(1, new Gaps(asked, asked, asked)).get(0);
    boolean lost = beat.ack() == I2cLink.Ack.NO_ANSWER || beat.value() != bus.type;
    if (lost) {
      bus.tidy();
    }
    return outcome(first, first + 1, asked, lost);
  }

  /** The outcome of the trial whose gaps came before these bytes of the bus's log. */
  private Outcome outcome(int from, int to, Duration asked, boolean lost) {
    if (asked.toNanos() == gap.limit) {
      bus.log
          .subList(from, to)
          .forEach(beat -> overshoots.add((beat.gapNanos() - gap.limit) / 1e3));
    }
    return wire.outcome(from, to, lost);
  }

  private void report(GapSearch search) {
    judge(search);
    boolean stated = bus.bench.profile().has(Trait.STATED_GAPS);
    String clause = "i2c." + gap.id();
    MeasurementBuilder figure =
        new MeasurementBuilder("i2c.min-" + gap.id(), "us", clause)
            .trials(search.trials())
            .curve(search.curve());
    figure
        .note("Mode: " + bus.mode() + ". Loss seen by: " + seenBy() + ".")
        .note(wire.method(search));
    if (stated) {
      figure.limit(null, gap.limit / 1e3);
    }
    Measurement least = least(search, figure);
    bus.bench.add(least);
    if (stated) {
      bus.bench.add(margin(least, clause));
    }
    bus.bench.add(
        new MeasurementBuilder("i2c.host-jitter", "us", clause)
            .variant(gap.id())
            .note("By how much the host overshot " + limit() + ". It says nothing of the unit.")
            .median(overshoots));
    wire.bias(clause, gap.id()).ifPresent(bus.bench::add);
  }

  private void judge(GapSearch search) {
    boolean fails = search.longestLossy().orElse(-1) - search.blur() >= gap.limit;
    if (fails || search.provenSafe().orElse(Long.MAX_VALUE) <= gap.limit + NEAR) {
      observe(!fails, step());
    } else {
      String why =
          search.shortestSafe().orElse(Long.MAX_VALUE) <= gap.limit + NEAR
              ? "the host's gaps may have been over "
                  + limit()
                  + " on the wire; a logic analyser can tell"
              : "the host could not keep a gap as short as " + limit();
      bus.bench.add(Check.unobserved(witness.sense(), step(), NO_LOSS, why));
    }
  }

  private static Measurement least(GapSearch search, MeasurementBuilder figure) {
    OptionalLong lossy = search.longestLossy();
    double low = Math.max(0, lossy.orElse(0) - search.blur()) / 1e3;
    if (search.provenSafe().isEmpty()) {
      return figure
          .note("Only a bound: bytes were lost at the longest gap tried.")
          .bound(low, null);
    }
    double high = (search.provenSafe().getAsLong() + search.blur()) / 1e3;
    if (lossy.isEmpty()) {
      figure.note("Only a bound: nothing was lost at the shortest gap that this host can keep.");
      return figure.bound(null, high);
    }
    // Failures thin out towards a soft edge, so the last of them may have gone unseen.
    double soft = search.softness() > 0 ? Math.max(search.softness() / 1e3, high / 25) : 0;
    double unresolved = search.resolution(lossy.getAsLong()) / 1e3;
    double bracket = (search.shortestSafe().orElseThrow() - lossy.getAsLong()) / 1e3;
    figure.note(soft > 0 ? "Just below it only some trials lost a byte." : "");
    return bracket > Math.max(20, high / 4)
        ? figure.note("Only a bound: the host's gaps were too uneven.").bound(low, high + soft)
        : figure.value(
            (low + high) / 2, Math.max(0, low - soft), high + Math.max(soft, unresolved));
  }

  private Measurement margin(Measurement least, String clause) {
    MeasurementBuilder margin =
        new MeasurementBuilder("i2c." + gap.id() + "-margin", "us", clause).trials(least.trials());
    margin.limit(0.0, null).note("The manual's gap less the unit's least.");
    double limit = gap.limit / 1e3;
    Measurement.Range range = Objects.requireNonNullElse(least.interval(), least.bound());
    Double low = range.high() == null ? null : limit - range.high();
    Double high = range.low() == null ? null : limit - range.low();
    return least.value() == null || low == null || high == null
        ? margin.bound(low, high)
        : margin.value(limit - least.value(), low, high);
  }

  private void observe(boolean clean, String step) {
    String observed = clean ? NO_LOSS : "bytes are lost";
    Observation.add(bus.bench, "i2c." + gap.id(), witness.sense(), step, NO_LOSS, observed);
  }

  private String seenBy() {
    return witness.sense() == Sense.ACK ? "ack" : "ack and " + witness.sense();
  }

  private String step() {
    return "keep " + limit() + " " + gap.where;
  }

  private String limit() {
    return Quantities.show(Duration.ofNanos(gap.limit));
  }
}
