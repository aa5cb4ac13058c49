package orrery.rigs.file;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import orrery.fixtures.input.Field;
import orrery.fixtures.input.Spelling;
import orrery.rigs.gpio.Lines;
import orrery.rigs.gpio.Lines.Pull;
import orrery.rigs.gpio.Pin;
import orrery.rigs.host.Program;
import orrery.rigs.rig.RigFault;

/** An instrument that tells on from off: an input line or an outside command. */
interface Probe {
  BooleanSupplier fit(Fitting fitting);

  /**
   * Reads one.
   *
   * @param words the single words that this place in the file takes instead
   */
  static Optional<Probe> read(Field field, Terms terms, List<String> words) {
    if (field.isMapping()) {
      field.only("gpio", "command", "active", "pull", "timeout");
      if (field.get("gpio").isPresent()) {
        return Optional.of(line(field, terms));
      }
      if (field.get("command").isPresent()) {
        return Optional.of(command(field, terms));
      }
    }
    Terms.refuse(field, "a sense", words, "{gpio: LINE} or {command: [PROGRAM, ARGUMENT]}");
    return Optional.empty();
  }

  private static Probe line(Field field, Terms terms) {
    Terms.without(field, "gpio", "command", "timeout");
    Pin pin = terms.pin(field.get("gpio"));
    Pull pull = field.get("pull").choice(Pull.class).orElse(Pull.NONE);
    boolean activeHigh = terms.activeHigh(field);
    return fitting -> {
      Lines.Line line = fitting.hold(fitting.lines().input(pin, pull));
      return () -> line.isHigh() == activeHigh;
    };
  }

  private static Probe command(Field field, Terms terms) {
    Terms.without(field, "command", "pull");
    Program program = terms.program(field, "command");
    boolean activeHigh = terms.activeHigh(field);
    return fitting -> () -> printsHigh(program) == activeHigh;
  }

  private static boolean printsHigh(Program program) {
    String printed = program.run();
    return switch (Spelling.keyword(printed)) {
      case "1", "on", "high", "true" -> true;
      case "0", "off", "low", "false" -> false;
      default ->
          throw new RigFault(
              program + " printed \"" + printed + "\". A sense must print 1 or 0, or on or off.");
    };
  }
}
