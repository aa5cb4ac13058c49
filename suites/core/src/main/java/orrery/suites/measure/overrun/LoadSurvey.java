package orrery.suites.measure.overrun;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.ReplyDelay;
import orrery.suites.measure.common.TimedSerial;

/** Times loads on a unit as they are asked for, to find which of them back its buffer up. */
final class LoadSurvey {
  private static final int SHORT_BURST = 20;
  private static final List<Integer> LONGER_BURSTS = List.of(40, 40, 96, 96);
  private static final int FILLER_TRIALS = 6;

  // Slower loads than this add no accuracy, and take longer to drain.
  private static final double SLOW_ENOUGH = 3;

  // Many commands take equally long, and timing each of them again would tell nothing more.
  private static final double TIE = 1.02;

  private final TimedSerial cable;
  private final ReplyDelay delay;
  private final double wire;
  private final Map<Load, Optional<LoadTiming>> timed = new HashMap<>();
  private final Set<LoadTiming> firm = new HashSet<>();

  private LoadSurvey(TimedSerial cable, ReplyDelay delay) {
    this.cable = cable;
    this.delay = delay;
    wire = isWired() ? cable.wire(1000) / 1000.0 : 0;
  }

  /** Starts a survey, or fails the case if the unit does not answer plain queries. */
  static Optional<LoadSurvey> of(TimedSerial cable) {
    Optional<ReplyDelay> delay = ReplyDelay.of(cable);
    if (delay.isEmpty()) {
      cable.judge(false, "ask an idle unit for its type", "an answer", "a lost or wrong answer");
      cable.close();
    }
    return delay.map(found -> new LoadSurvey(cable, found));
  }

  Optional<LoadTiming> text() {
    return slowest(Load.TEXT::equals);
  }

  /** The slowest load for its length, of those that pass a test. */
  Optional<LoadTiming> slowest(Predicate<Load> test) {
    List<LoadTiming> all = candidates(test).stream().flatMap(load -> time(load).stream()).toList();
    // One late reply can make a load look slow, so a leader is timed again before it is believed.
    while (true) {
      Optional<LoadTiming> leader =
          all.stream()
              .max(
                  Comparator.comparingDouble(
                      pace -> pace.slowness() * (firm.contains(pace) ? TIE : 1)));
      if (leader.isEmpty() || firm.contains(leader.get())) {
        return leader;
      }
      firm(leader.get());
    }
  }

  /** The shortest load that backs the buffer up well, or else the slowest. */
  Optional<LoadTiming> handiest(Predicate<Load> test) {
    for (Load load : candidates(test)) {
      Optional<LoadTiming> pace =
          time(load)
              .filter(each -> each.slowness() >= SLOW_ENOUGH)
              .map(this::firm)
              .filter(each -> each.sureSlowness() >= SLOW_ENOUGH);
      if (pace.isPresent()) {
        return pace;
      }
    }
    return slowest(test);
  }

  private List<Load> candidates(Predicate<Load> test) {
    return Load.candidates(cable.bench.profile()).stream()
        .filter(test)
        .sorted(Comparator.comparingInt(Load::size))
        .toList();
  }

  /** Empty if the unit loses replies behind even one of the load. */
  private Optional<LoadTiming> time(Load load) {
    return timed.computeIfAbsent(
        load,
        key ->
            Optional.of(new LoadTiming(cable, delay, wire, load))
                .filter(pace -> pace.survives(shortBurst(load)) || pace.survives(load.size())));
  }

  /** Delay only makes a load look slower, so the bursts grow for as long as it looks a bit slow. */
  private LoadTiming firm(LoadTiming pace) {
    for (int length : firm.add(pace) ? LONGER_BURSTS : List.<Integer>of()) {
      if (!pace.mayBackUp()
          || (length > LONGER_BURSTS.get(0) && pace.sureSlowness() >= SLOW_ENOUGH)) {
        break;
      }
      int size = pace.load.size();
      if (!pace.survives(length / size * size)) {
        pace.survives(shortBurst(pace.load));
        break;
      }
    }
    return pace;
  }

  private static int shortBurst(Load load) {
    return Math.max(2, SHORT_BURST / load.size()) * load.size();
  }

  /** Whether bytes take their time on a wire. Some ports hand a whole write over at once. */
  private boolean isWired() {
    long quickest = delay.trip();
    long[] behindFiller = new long[FILLER_TRIALS];
    for (int i = 0; i < FILLER_TRIALS; i++) {
      delay.stagger();
      long start = cable.write(SafeBytes.filler(SHORT_BURST).plus(SafeBytes.PROBE));
      behindFiller[i] =
          cable
              .next(TimedSerial.AMPLE)
              .map(reply -> reply.nanos() - start)
              .orElse(TimedSerial.AMPLE);
      quickest = Math.min(quickest, cable.roundTrip().orElse(quickest));
    }
    Arrays.sort(behindFiller);
    // On a wire, filler must hold the answer up. A spell of late round trips can hide that once,
    // so unless an answer is sooner than any wire allows, nearly every trial has to show none.
    long held = cable.wire(SHORT_BURST) / 2;
    return quickest >= cable.wire(SafeBytes.PROBE.size())
        && behindFiller[0] > held
        && behindFiller[FILLER_TRIALS - 2] > quickest + held;
  }
}
