package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.ScreenSense;
import orrery.suites.bench.SafeBytes;

/**
 * A few volatile bytes for I²C, and a way to see whether all of them arrived.
 *
 * @param reset what is sent before each trial, at an easy pace
 * @param arrived looks for the payload's effect, and consumes it if it is a reply. If the sense
 *     cannot tell, the steps that were given to {@link #with} end there, unobserved.
 */
record ArrivalCheck(Sense sense, Bytes reset, Bytes payload, BooleanSupplier arrived) {
  private static final int QUERIES = 3;
  private static final String LETTERS = "HELLO";
  private static final Duration PIN_SETTLES = Duration.ofMillis(100);

  private static final int LOOKS = 3;

  /** A sense could not tell whether the payload had arrived. */
  private static final class Unsure extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** The best check that works on this rig; none if the unit refuses bytes at any pace. */
  private static Optional<ArrivalCheck> find(PacedBus bus) {
    ArrivalCheck acknowledgements =
        new ArrivalCheck(Sense.ACK, Bytes.EMPTY, Bytes.text(LETTERS), () -> true);
    if (!bus.easeUntil(() -> acknowledgements.worksOn(bus))) {
      return Optional.empty();
    }
    return Stream.<Function<PacedBus, Optional<ArrivalCheck>>>of(
            ArrivalCheck::replies, ArrivalCheck::gpo, ArrivalCheck::screen)
        .map(kind -> kind.apply(bus).filter(each -> each.tellsOn(bus)))
        .flatMap(Optional::stream)
        .findFirst()
        .or(() -> Optional.of(acknowledgements));
  }

  /** Runs steps with the best check and a pace that suits the unit, or else fails the case. */
  static void with(PacedBus bus, Consumer<ArrivalCheck> steps) {
    Optional<ArrivalCheck> best = find(bus);
    if (best.isEmpty()) {
      bus.judge(Sense.ACK, false, "write slowly", "acknowledgements", "refusals at any pace");
      return;
    }
    bus.easeFurther();
    try {
      steps.accept(best.get());
    } catch (Unsure e) {
      String why = "the %s could not be read in %s looks".formatted(best.get().sense, LOOKS);
      bus.bench.add(Check.unobserved(best.get().sense, "see whether every byte arrived", "", why));
    }
  }

  /** Whether the payload's effect shows once it has been sent, and not before. */
  private boolean tellsOn(PacedBus bus) {
    try {
      if (bus.easeUntil(() -> worksOn(bus))
          && (reset.isEmpty() || (bus.write(reset) && !arrived.getAsBoolean()))) {
        return true;
      }
      bus.bench.note("the " + sense + " does not follow what is sent, so it cannot show a loss");
    } catch (Unsure e) {
      bus.bench.note("the " + sense + " cannot be read well enough to show a loss");
    }
    return false;
  }

  /** Looks until the sense is sure. */
  private static BooleanSupplier surely(PacedBus bus, Supplier<Match> look) {
    return () -> {
      for (int i = 1; i <= LOOKS; i++) {
        Match match = look.get();
        if (match != Match.UNSURE) {
          return match == Match.HOLDS;
        }
        bus.bench.note("look " + i + " of " + LOOKS + " was unsure");
      }
      throw new Unsure();
    };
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
    Optional<GpoSense> sense = bus.bench.rig().senses().gpo();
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
        Optional<Boolean> moved = resting.map(level -> !level);
        Supplier<Match> look =
            () ->
                bus.clock.await(() -> pins.isOn(pin).equals(moved), PIN_SETTLES)
                    ? Match.HOLDS
                    : pins.isOn(pin).isPresent() ? Match.DIFFERS : Match.UNSURE;
        return Optional.of(new ArrivalCheck(Sense.GPO, off, on, surely(bus, look)));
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
    Optional<ScreenSense> eye = bus.bench.rig().senses().screen();
    Supplier<Match> look =
        () -> {
          bus.bench.settle();
          return eye.flatMap(sense -> sense.read(glass)).map(expected::match).orElse(Match.UNSURE);
        };
    return eye.map(
        any -> new ArrivalCheck(Sense.SCREEN, reset, Bytes.text(LETTERS), surely(bus, look)));
  }
}
