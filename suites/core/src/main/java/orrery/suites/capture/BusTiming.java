package orrery.suites.capture;

import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Gaps;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.capture.CaptureLines;
import orrery.suites.measure.common.MeasurementBuilder;

/** The pace that a host keeps with the module on an I²C bus: its three gaps, and its clock. */
final class BusTiming {
  // Each manual gives 100 kHz, as the LCD2041 Technical Manual 2.1 does in §4.1.1.
  private static final double LEAST_PERIOD = 10_000;
  // A master divides its own clock by a whole number, so "100 kHz" is seldom exact.
  private static final double CLOCK_TOLERANCE = 0.03;
  private static final String CLOCK = "clock the bus";

  private final CaptureLines lines;
  private final boolean stated;
  private final Gap betweenBytes;
  private final Gap betweenTransactions;
  private final Gap beforeReads;
  private final CaptureCase clock;
  private long words;
  private double periods;
  private long stretch;
  private boolean tooFast;
  private Kind last = Kind.STOP;

  /** One kind of gap. */
  private final class Gap {
    private final String name;
    private final String where;
    private final long limit;
    private final CaptureCase found;
    private final LongSummaryStatistics seen = new LongSummaryStatistics();

    Gap(CaptureCases cases, String name, String where, Duration limit) {
      this.name = name;
      this.where = where;
      this.limit = limit.toNanos();
      found = cases.open(name, "i2c." + name);
    }

    void add(long from, long to) {
      long gap = to - from;
      seen.accept(gap);
      // Sampling can make a gap look shorter than it was, by less than one sample.
      if (stated && gap + lines.sampleNanos() <= limit) {
        found.add(
            Verdict.FAIL,
            () ->
                check(Verdict.FAIL, "a shorter gap")
                    .withHint("The host paused for " + ReportWording.figure(gap / 1e3, "us") + "."),
            from,
            to);
      }
    }

    private Check check(Verdict verdict, String observed) {
      return Check.of(
          Sense.ACK, verdict, "pause " + where, stated ? "at least " + show(limit) : "", observed);
    }

    void finish() {
      if (seen.getCount() == 0) {
        return;
      }
      if (!stated) {
        found.add(check(Verdict.RECORDED, "the manual states no limit"));
      } else if (found.isEmpty()) {
        found.add(check(Verdict.PASS, "at least " + show(limit)));
      }
      double least = seen.getMin() / 1e3;
      double sample = lines.sampleNanos() / 1e3;
      MeasurementBuilder figure =
          new MeasurementBuilder("capture." + name, "us", "i2c." + name)
              .trials((int) Math.min(Integer.MAX_VALUE, seen.getCount()))
              .note(
                  "The host's shortest gap "
                      + where
                      + ". Its longest was "
                      + show(seen.getMax())
                      + ".");
      if (stated) {
        figure.limit(limit / 1e3, null);
      }
      found.add(figure.value(least, Math.max(0, least - sample), least + sample));
    }
  }

  BusTiming(CaptureCases cases) {
    lines = cases.lines;
    stated = cases.profile.has(Trait.STATED_GAPS);
    Gaps limits = Gaps.MANUAL;
    betweenBytes =
        new Gap(cases, "byte-gap", "between the bytes of a transaction", limits.betweenBytes());
    betweenTransactions =
        new Gap(cases, "transaction-gap", "between transactions", limits.betweenTransactions());
    beforeReads = new Gap(cases, "read-gap", "before a read", limits.betweenReads());
    clock = cases.open("clock");
  }

  /** A transaction with the module starts, after one that ended. */
  void between(long ended, long started, boolean read) {
    betweenTransactions.add(ended, started);
    if (read) {
      beforeReads.add(ended, started);
    }
  }

  /** An address or a data byte of a transaction with the module. */
  void add(BusWord word) {
    if (word.kind() != Kind.ADDRESS && word.kind() == last) {
      betweenBytes.add(word.from() - word.gap(), word.from());
    } else if (word.kind() != Kind.ADDRESS) {
      // Between data bytes a stretched clock looks like the host's pause. Here the host owes none.
      stretch = Math.max(stretch, word.gap() - (long) (word.period() / 2));
    }
    last = word.kind();
    words++;
    periods += word.period();
    stretch = Math.max(stretch, word.stretch());
    tooFast &= word.kind() != Kind.ADDRESS;
    // Seven periods are timed together, so a sample's error counts a seventh.
    if (!tooFast
        && word.period() + lines.sampleNanos() / 7.0 < LEAST_PERIOD * (1 - CLOCK_TOLERANCE)) {
      tooFast = true;
      String rate = "It ran at " + ReportWording.figure(1e6 / word.period(), "kHz") + ".";
      clock.add(clockCheck(false).withHint(rate), word);
    }
  }

  private static Check clockCheck(boolean holds) {
    return Check.judged(
        Sense.ACK, holds, CLOCK, "at most 100 kHz", holds ? "at most 100 kHz" : "a faster clock");
  }

  void finish() {
    List.of(betweenBytes, betweenTransactions, beforeReads).forEach(Gap::finish);
    if (words == 0) {
      return;
    }
    if (clock.isEmpty()) {
      clock.add(clockCheck(true));
    }
    double period = periods / words;
    double sample = (double) lines.sampleNanos();
    double doubt = Math.min(period / 2, sample / 7);
    clock.add(
        new MeasurementBuilder("capture.clock-rate", "kHz", "")
            .limit(null, 1e6 / LEAST_PERIOD)
            .note("The mean rate inside a byte, without any clock that was stretched.")
            .value(1e6 / period, 1e6 / (period + doubt), 1e6 / (period - doubt)));
    MeasurementBuilder held =
        new MeasurementBuilder("capture.clock-stretch", "us", "")
            .note("The longest that SCL was held low inside a byte or just after the address.");
    clock.add(
        stretch <= Math.max(sample, period / 2)
            ? held.note("None was seen.").bound(null, (stretch + sample) / 1e3)
            : held.value(
                stretch / 1e3,
                Math.max(0, stretch - sample - period / 2) / 1e3,
                (stretch + sample + period / 2) / 1e3));
  }

  private static String show(long nanos) {
    return Quantities.show(Duration.ofNanos(nanos));
  }
}
