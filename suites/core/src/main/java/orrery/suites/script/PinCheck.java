package orrery.suites.script;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.GpoSense;

/** The checks on the outputs and the backlight. With no state to expect, they only record. */
final class PinCheck {
  // A relay, a light sensor or a unit slower than its profile gets this long to follow.
  private static final Duration FOLLOWING = Duration.ofMillis(300);

  private PinCheck() {}

  /** An output or the backlight, as an instrument reads it and as the operator would say. */
  private record Pin(Supplier<Optional<Boolean>> read, Supplier<Optional<Boolean>> ask) {}

  static Expectation gpo(int number, Optional<Boolean> expected) {
    return execution -> {
      Optional<GpoSense> sense = execution.bench().rig().senses().gpo();
      return state(
          execution,
          Sense.GPO,
          expected,
          sense.map(pins -> new Pin(() -> pins.isOn(number), () -> pins.ask(number))));
    };
  }

  static Expectation backlight(Optional<Boolean> expected) {
    return execution -> {
      Optional<BacklightSense> sense = execution.bench().rig().senses().backlight();
      boolean text = execution.holdsText();
      Check check =
          state(
              execution,
              Sense.BACKLIGHT,
              expected,
              sense.map(light -> new Pin(text ? light::isOnBehindText : light::isOn, light::ask)));
      boolean ignored =
          check.verdict() == Verdict.UNOBSERVED
              && expected.equals(Optional.of(false))
              && sense.filter(BacklightSense::neverChanges).isPresent();
      return ignored
          ? Check.judged(Sense.BACKLIGHT, false, "", show(false), "no change in the light")
              .withHint("if the backlight does go out, shade the glass from the room's light")
          : check;
    };
  }

  static Expectation brightness(OptionalInt level) {
    return execution -> {
      Optional<BacklightSense> sense = execution.bench().rig().senses().backlight();
      sense.ifPresent(present -> execution.bench().settle());
      OptionalInt seen = sense.map(BacklightSense::brightness).orElse(OptionalInt.empty());
      String expected = level.isPresent() ? String.valueOf(level.getAsInt()) : "";
      if (seen.isEmpty()) {
        return Check.unobserved(
            Sense.BACKLIGHT, "", expected, "this rig cannot tell the brightness");
      }
      Verdict verdict =
          level.isEmpty() ? Verdict.RECORDED : seen.equals(level) ? Verdict.PASS : Verdict.FAIL;
      return Check.of(Sense.BACKLIGHT, verdict, "", expected, String.valueOf(seen.getAsInt()));
    };
  }

  private static Check state(
      ScriptExecution execution, Sense sense, Optional<Boolean> expected, Optional<Pin> pin) {
    String words = expected.map(PinCheck::show).orElse("");
    Optional<Boolean> seen = Optional.empty();
    boolean asked = false;
    if (pin.isPresent()) {
      execution.bench().settle();
      seen = pin.get().read().get();
      if (seen.isEmpty()) {
        seen = pin.get().ask().get();
        asked = true;
      } else if (expected.isPresent() && !seen.equals(expected)) {
        Clock clock = execution.bench().rig().clock();
        seen =
            clock.await(() -> pin.get().read().get().equals(expected), FOLLOWING) ? expected : seen;
      }
    }
    if (seen.isEmpty()) {
      String what = sense == Sense.GPO ? "this output" : "the backlight";
      return Check.unobserved(sense, "", words, "this rig cannot see " + what);
    }
    Verdict verdict =
        expected.isEmpty() ? Verdict.RECORDED : seen.equals(expected) ? Verdict.PASS : Verdict.FAIL;
    return Check.of(sense, verdict, "", words, show(seen.get())).judgedByPerson(asked);
  }

  private static String show(boolean on) {
    return on ? "on" : "off";
  }
}
