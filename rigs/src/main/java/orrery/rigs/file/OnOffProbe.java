package orrery.rigs.file;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioLines.Pull;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.RigFailure;

/** An instrument that tells on from off: an input line or an outside command. */
interface OnOffProbe {
  BooleanSupplier fit(RigResources fitting);

  /**
   * Reads one.
   *
   * @param words the single words that this place in the file takes instead
   */
  static Optional<OnOffProbe> read(YamlField field, RigTerms terms, List<String> words) {
    if (field.isMapping()) {
      field.only("gpio", "command", "active", "pull", "timeout");
      if (field.get("gpio").isPresent()) {
        return Optional.of(line(field, terms));
      }
      if (field.get("command").isPresent()) {
        return Optional.of(command(field, terms));
      }
    }
    RigTerms.refuse(field, "a sense", words, "{gpio: LINE} or {command: [PROGRAM, ARGUMENT]}");
    return Optional.empty();
  }

  private static OnOffProbe line(YamlField field, RigTerms terms) {
    RigTerms.without(field, "gpio", "command", "timeout");
    GpioPin pin = terms.pin(field.get("gpio"));
    Pull pull = field.get("pull").choice(Pull.class).orElse(Pull.NONE);
    boolean activeHigh = terms.activeHigh(field);
    return fitting -> {
      GpioLines.Line line = fitting.hold(fitting.lines().input(pin, pull));
      return () -> line.isHigh() == activeHigh;
    };
  }

  private static OnOffProbe command(YamlField field, RigTerms terms) {
    RigTerms.without(field, "command", "pull");
    OutsideCommand program = terms.program(field, "command");
    boolean activeHigh = terms.activeHigh(field);
    return fitting -> () -> printsHigh(program) == activeHigh;
  }

  private static boolean printsHigh(OutsideCommand program) {
    String printed = program.run();
    return switch (Spelling.keyword(printed)) {
      case "1", "on", "high", "true" -> true;
      case "0", "off", "low", "false" -> false;
      default ->
          throw new RigFailure(
              program + " printed \"" + printed + "\". A sense must print 1 or 0, or on or off.");
    };
  }
}
