package orrery.suites.measure.overrun;

import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.MeasurementBuilder;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/** Finds the highest lasting rate that loses nothing, for text and for the slowest command. */
public final class SustainedRate {
  private static final String CLAUSE = "buffer.rate";
  private static final int LONG_BURST = 400;
  private static final int PACED_BYTES = 240;
  private static final long LONGEST_RUN = 3000 * TimedSerial.MILLI;

  private SustainedRate() {}

  public static Case of(Profile profile) {
    return Procedure.onCable(
        "overrun/rate",
        List.of(CLAUSE),
        Load.all(profile),
        cable ->
            LoadSurvey.of(cable)
                .ifPresent(
                    survey -> {
                      measure(cable, "text", survey.text());
                      if (Load.candidates(profile).stream().anyMatch(SustainedRate::isCommand)) {
                        measure(cable, "slowest command", survey.slowest(SustainedRate::isCommand));
                      }
                    }));
  }

  private static boolean isCommand(Load load) {
    return load.replies() == 0 && !load.equals(Load.TEXT);
  }

  private static void measure(TimedSerial cable, String variant, Optional<LoadTiming> timed) {
    String step = "find the highest lasting rate for " + variant;
    if (timed.isEmpty()) {
      cable.bench.add(Check.unobserved(Sense.REPLY, step, "", "even a short burst lost replies"));
      return;
    }
    LoadTiming pace = timed.get();
    MeasurementBuilder figure =
        pace.delay.figure("buffer.max-rate", "bytes/s", CLAUSE).variant(variant);
    figure.note("Sent: " + pace.load.name() + ".");
    double wireRate = 1e9 * 1000 / cable.wire(1000);
    int length = pace.load.size() * ((pace.backsUp() ? 32 : LONG_BURST) / pace.load.size());
    // The survey has timed it already, but each further burst narrows what a timer can hide.
    int trials = pace.backsUp() && pace.delay.period() > 0 ? 3 : 1;
    boolean clean = true;
    for (int i = 0; i < trials; i++) {
      clean &= pace.survives(length);
    }
    figure.trials(trials);
    if (!pace.backsUp() && !clean && pace.wire == 0) {
      String why = "this port hands over a whole write at once, so it has no rate";
      cable.bench.add(Check.unobserved(Sense.REPLY, step, "", why));
      return;
    }
    if (!pace.backsUp()) {
      figure.note(
          clean
              ? "Only a bound: the host cannot send faster at this speed."
              : "Only a bound: it lost bytes at the wire's rate, though a short burst kept up.");
      cable.bench.add(
          clean
              ? figure.bound(Math.min(wireRate, rate(pace.slowest())), null)
              : figure.bound(null, wireRate));
      cable.record(step, clean ? "it keeps up with the wire" : "it is slower than the wire");
      return;
    }
    double least = rate(pace.slowest());
    figure.trials(trials + 1);
    double most = Math.min(wireRate, rate(pace.quickest()));
    if (!keepsUp(cable, pace.load, 0.95 * least)) {
      figure.note("Only a bound: a run at 95% of the rate at which its buffer drains lost bytes.");
      cable.bench.add(figure.bound(null, 0.95 * least));
    } else if (most > 1.5 * least) {
      figure.note("Only a bound: its replies came too unevenly to time it better.");
      cable.bench.add(figure.bound(0.95 * least, most));
    } else {
      figure.note("The rate at which its buffer drains; a run at 95% of it lost nothing.");
      cable.bench.add(figure.value(rate(pace.likeliest()), least, most));
    }
    cable.record(step, "it is slower than the wire");
  }

  private static boolean keepsUp(TimedSerial cable, Load load, double rate) {
    long period = (long) (1e9 * load.size() / rate);
    for (long i = Math.min(PACED_BYTES / load.size(), LONGEST_RUN / period); i > 0; i--) {
      cable.clock.sleepUntil(cable.write(load.bytes()) + period);
    }
    cable.link.write(SafeBytes.PROBE.repeat(LoadTiming.TAIL));
    return cable.close(0, LoadTiming.TAIL, LoadTiming.TAIL).replies().size() == LoadTiming.TAIL;
  }

  private static double rate(Backlog backlog) {
    return 1e9 * backlog.size() / backlog.each();
  }
}
