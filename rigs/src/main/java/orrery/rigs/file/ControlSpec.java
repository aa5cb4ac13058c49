package orrery.rigs.file;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.YamlField;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Switch;

/** A control as a rig file gives it: an output line, a pair of outside commands, or a person. */
interface ControlSpec {
  /**
   * What a control is for.
   *
   * @param rest its position between cases, and whenever the rig is opened or closed
   * @param toOn what a person is told to do
   */
  record Role(boolean rest, String toOn, String toOff) {}

  /** Takes hold of the control at rest, without passing through its other position. */
  Switch fit(RigResources fitting, Role role);

  static Optional<ControlSpec> read(YamlField field, RigTerms terms) {
    if (RigTerms.is(field, "person")) {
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
    RigTerms.refuse(
        field, "a control", List.of("person"), "{gpio: LINE} or {on: [PROGRAM], off: [PROGRAM]}");
    return Optional.empty();
  }

  /** A person is taken to have left everything at rest, and is asked only for changes. */
  static ControlSpec byHand() {
    return (fitting, role) ->
        TrackedSwitch.of(
            fitting,
            role,
            Duration.ZERO,
            false,
            fitting.person().control(role.toOn(), role.toOff()));
  }

  private static ControlSpec line(YamlField field, RigTerms terms) {
    RigTerms.without(field, "gpio", "on", "off", "timeout");
    GpioPin pin = terms.pin(field.get("gpio"));
    boolean activeHigh = terms.activeHigh(field);
    Duration settle = field.get("settle").duration(Duration.ZERO);
    return (fitting, role) -> {
      GpioLines.Line line = fitting.hold(fitting.lines().output(pin, role.rest() == activeHigh));
      return TrackedSwitch.of(
          fitting, role, settle, settle.isZero(), on -> line.set(on == activeHigh));
    };
  }

  private static ControlSpec commands(YamlField field, RigTerms terms) {
    OutsideCommand high = terms.program(field, "on");
    OutsideCommand low = terms.program(field, "off");
    boolean activeHigh = terms.activeHigh(field);
    Duration settle = field.get("settle").duration(Duration.ZERO);
    return (fitting, role) -> {
      Switch relay = on -> (on == activeHigh ? high : low).run();
      relay.set(role.rest());
      return TrackedSwitch.of(fitting, role, settle, false, relay);
    };
  }
}
