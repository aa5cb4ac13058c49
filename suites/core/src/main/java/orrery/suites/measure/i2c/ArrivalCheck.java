package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.Sense;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.ScreenSense;
import orrery.suites.bench.SafeBytes;

/**
 * A few volatile bytes for I²C, and a way to see whether all of them arrived.
 *
 * @param reset what is sent before each trial, at an easy pace
 * @param arrived looks for the payload's effect, and consumes it if it is a reply
 */
record ArrivalCheck(Sense sense, Bytes reset, Bytes payload, BooleanSupplier arrived) {
  private static final int QUERIES = 3;
  private static final String LETTERS = "HELLO";
  private static final Duration PIN_SETTLES = Duration.ofMillis(100);

  /** The best witness that works on this rig; none if the unit refuses bytes at any pace. */
  private static Optional<ArrivalCheck> find(PacedBus bus) {
    ArrivalCheck acknowledgements =
        new ArrivalCheck(Sense.ACK, Bytes.EMPTY, Bytes.text(LETTERS), () -> true);
    if (!bus.easeUntil(() -> acknowledgements.worksOn(bus))) {
      return Optional.empty();
    }
    List<Function<PacedBus, Optional<ArrivalCheck>>> kinds =
        List.of(ArrivalCheck::replies, ArrivalCheck::gpo, ArrivalCheck::screen);
    for (Function<PacedBus, Optional<ArrivalCheck>> kind : kinds) {
      Optional<ArrivalCheck> witness =
          kind.apply(bus).filter(each -> bus.easeUntil(() -> each.worksOn(bus)));
      if (witness.isPresent()) {
        return witness;
      }
    }
    return Optional.of(acknowledgements);
  }

  /** Runs steps with the best witness and a pace that suits the unit, or else fails the case. */
  static void with(PacedBus bus, Consumer<ArrivalCheck> steps) {
    find(bus)
        .ifPresentOrElse(
            witness -> {
              bus.easeFurther();
              steps.accept(witness);
            },
            () ->
                bus.judge(
                    Sense.ACK, false, "write slowly", "acknowledgements", "refusals at any pace"));
  }

  private boolean worksOn(PacedBus bus) {
    return bus.write(reset.plus(payload).plus(SafeBytes.filler(1))) && arrived.getAsBoolean();
  }

  private static Optional<ArrivalCheck> replies(PacedBus bus) {
    if (!bus.bench.canAsk()) {
      return Optional.empty();
    }
    Bytes answers = Bytes.of(bus.type).repeat(QUERIES);
    return Optional.of(
        new ArrivalCheck(
            Sense.REPLY,
            Bytes.EMPTY,
            SafeBytes.PROBE.repeat(QUERIES),
            () -> bus.read(QUERIES).equals(answers)));
  }

  private static Optional<ArrivalCheck> gpo(PacedBus bus) {
    Optional<GpoSense> sense = bus.bench.rig().senses().gpo().filter(pins -> !pins.isPerson());
    for (int number = 1; sense.isPresent() && number <= bus.bench.profile().gpos(); number++) {
      GpoSense pins = sense.get();
      int pin = number;
      // With the number always sent, it is right whether or not the unit takes one.
      Bytes off =
          Bytes.of(Command.PREFIX, bus.commands.named("gpo-off").orElseThrow().opcode(), pin);
      Bytes on = Bytes.of(Command.PREFIX, bus.commands.named("gpo-on").orElseThrow().opcode(), pin);
      bus.write(off);
      bus.clock.sleep(PIN_SETTLES);
      Optional<Boolean> resting = pins.isOn(pin);
      if (resting.isPresent()) {
        BooleanSupplier moved =
            () -> bus.clock.await(() -> !pins.isOn(pin).equals(resting), PIN_SETTLES);
        return Optional.of(new ArrivalCheck(Sense.GPO, off, on, moved));
      }
    }
    return Optional.empty();
  }

  private static Optional<ArrivalCheck> screen(PacedBus bus) {
    Glass glass = bus.bench.profile().glass();
    String row =
        LETTERS + String.valueOf(Screen.UNKNOWN).repeat(glass.columns() - LETTERS.length());
    Screen expected = Screen.unknown(glass).withRow(1, row);
    Bytes reset = bus.commands.bytes("clear").plus(bus.commands.bytes("home"));
    return bus.bench
        .rig()
        .senses()
        .screen()
        .filter(eye -> !eye.isPerson())
        .map(
            eye ->
                new ArrivalCheck(
                    Sense.SCREEN,
                    reset,
                    Bytes.text(LETTERS),
                    () -> {
                      bus.bench.settle();
                      return eye.look(expected) instanceof ScreenSense.Seen seen
                          && expected.match(seen.screen()) != Match.DIFFERS;
                    }));
  }
}
