package orrery.suites.fidelity.calibrate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.reports.record.Measurement;

/**
 * A profile value, and the measurement that follows it.
 *
 * @param key its key in a profile's {@code sources}
 * @param variant the one variant of the measurement to go by, or empty for all of them
 * @param fit the next value to try, from the present one and the two figures
 */
record FittedParameter(
    String key, String measurement, String variant, ToDoubleFunction<Profile> read, Fit fit) {
  /** The key that stands for the times of all the slow commands together. */
  static final String COMMANDS = "commands";

  /** One step towards the value at which the emulator measures as the unit did. */
  interface Fit {
    double next(double value, double unit, double emulator);
  }

  // Times are kept in microseconds. The order matters: later figures depend on earlier values.
  static final List<FittedParameter> ALL =
      List.of(
          time(AssumedTime.REPLY, "reply.latency", 1000),
          new FittedParameter(
              "times.character",
              "buffer.max-rate",
              "text",
              micros(AssumedTime.CHARACTER),
              FittedParameter::inversely),
          new FittedParameter(
              COMMANDS,
              "buffer.max-rate",
              "slowest command",
              profile -> 1,
              FittedParameter::inversely),
          new FittedParameter(
              "buffer",
              "buffer.capacity",
              "",
              Profile::buffer,
              (value, unit, emulator) -> value + unit - emulator),
          time(AssumedTime.BAUD_RECOVERY, "baud.recovery", 1000),
          time(AssumedTime.MIN_BYTE_GAP, "i2c.min-byte-gap", 1),
          time(AssumedTime.MIN_TRANSACTION_GAP, "i2c.min-transaction-gap", 1),
          time(AssumedTime.MIN_READ_GAP, "i2c.min-read-gap", 1));

  /** The time of the one command that an overrun was provoked with. */
  static FittedParameter ofOverrunBy(String command) {
    return new FittedParameter(
        COMMANDS + "." + command,
        "buffer.recovery",
        "",
        profile -> profile.commands().named(command).orElseThrow().time().toNanos() / 1e3,
        (value, unit, emulator) -> value * unit / emulator);
  }

  private static FittedParameter time(AssumedTime timing, String measurement, double microsEach) {
    return new FittedParameter(
        "times." + Spelling.of(timing),
        measurement,
        "",
        micros(timing),
        (value, unit, emulator) -> value + (unit - emulator) * microsEach);
  }

  private static ToDoubleFunction<Profile> micros(AssumedTime timing) {
    return profile -> profile.time(timing).toNanos() / 1e3;
  }

  private static double inversely(double value, double unit, double emulator) {
    return value * emulator / unit;
  }

  boolean follows(Measurement figure) {
    return figure.name().equals(measurement)
        && (variant.isEmpty() || variant.equals(figure.variant()));
  }
}
