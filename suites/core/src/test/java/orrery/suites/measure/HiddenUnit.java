package orrery.suites.measure;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Function;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Command;
import orrery.rigs.emulated.EmulatedRig;

/** An emulated unit whose true values are drawn from a seed, on a host with jitter. */
final class HiddenUnit {
  final Profile truth;

  private final long seed;
  private final Duration jitter;
  private final double softBand;

  HiddenUnit(Profile model, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    this.seed = seed;
    jitter = Duration.ofNanos(1000 * between(random, 5, 100));
    softBand = random.nextBoolean() ? random.nextDouble(0.02, 0.1) : 0;
    double slowness = between(random, 60, 500) / 100.0;
    String yaml =
        """
        buffer: %d
        times:
          character: %dus
          reply: %dus
          stored-byte: %dus
          baud-recovery: %dus
          min-byte-gap: %dus
          min-transaction-gap: %dus
          min-read-gap: %dus
        """
            .formatted(
                between(random, 24, 256),
                between(random, 20, 400),
                between(random, 100, 3000),
                between(random, 2000, 15_000),
                between(random, 500, 200_000),
                between(random, 40, 2000),
                between(random, 40, 1400),
                between(random, 300, 10_000));
    Function<Command, String> time =
        command -> (long) (command.time().toNanos() * slowness / 1000) + "us";
    truth = model.with(yaml + Results.commandTimes(model, time));
  }

  EmulatedRig bench() {
    return EmulatedRig.of(truth)
        .jitter(seed, jitter)
        .replyNoise(seed, 0.1)
        .softBand(seed, softBand);
  }

  /** Evenly on a logarithmic scale. */
  private static long between(SplittableRandom random, double low, double high) {
    return Math.round(low * Math.pow(high / low, random.nextDouble()));
  }
}
