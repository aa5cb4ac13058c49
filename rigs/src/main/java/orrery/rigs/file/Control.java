package orrery.rigs.file;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.Field;
import orrery.rigs.gpio.Lines;
import orrery.rigs.gpio.Pin;
import orrery.rigs.host.Program;
import orrery.rigs.rig.Switch;

/** A control as a rig file gives it: an output line, a pair of outside commands, or a person. */
interface Control {
  /**
   * What a control is for.
   *
   * @param rest its position between cases, and whenever the rig is opened or closed
   * @param toOn what a person is told to do
   */
  record Role(boolean rest, String toOn, String toOff) {}

  /** Takes hold of the control at rest, without passing through its other position. */
  Switch fit(Fitting fitting, Role role);

  static Optional<Control> read(Field field, Terms terms) {
    if (Terms.is(field, "person")) {
      return Optional.of(byHand());
    }
    if (field.isMapping()) {
      field.only("gpio", "on", "off", "active", "settle", "timeout");
      if (field.get("gpio").isPresent()) {
        return Optional.of(line(field, terms));
      }
      if (field.get("on").isPresent() || field.get("off").isPresent()) {
        return Optional.of(commands(field, terms));
      }
    }
    Terms.refuse(
        field, "a control", List.of("person"), "{gpio: LINE} or {on: [PROGRAM], off: [PROGRAM]}");
    return Optional.empty();
  }

  /** A person is taken to have left everything at rest, and is asked only for changes. */
  static Control byHand() {
    return (fitting, role) ->
        FittedSwitch.of(
            fitting,
            role,
            Duration.ZERO,
            false,
            fitting.person().control(role.toOn(), role.toOff()));
  }

  private static Control line(Field field, Terms terms) {
    Terms.without(field, "gpio", "on", "off", "timeout");
    Pin pin = terms.pin(field.get("gpio"));
    boolean activeHigh = terms.activeHigh(field);
    Duration settle = field.get("settle").duration(Duration.ZERO);
    return (fitting, role) -> {
      Lines.Line line = fitting.hold(fitting.lines().output(pin, role.rest() == activeHigh));
      return FittedSwitch.of(
          fitting, role, settle, settle.isZero(), on -> line.set(on == activeHigh));
    };
  }

  private static Control commands(Field field, Terms terms) {
    Program high = terms.program(field, "on");
    Program low = terms.program(field, "off");
    boolean activeHigh = terms.activeHigh(field);
    Duration settle = field.get("settle").duration(Duration.ZERO);
    return (fitting, role) -> {
      Switch relay = on -> (on == activeHigh ? high : low).run();
      relay.set(role.rest());
      return FittedSwitch.of(fitting, role, settle, false, relay);
    };
  }
}
