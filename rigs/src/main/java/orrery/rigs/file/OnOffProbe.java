package orrery.rigs.file;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.gpio.GpioLines.Pull;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.screen.DumpSource;

/** An instrument that tells on from off: an input line, a file or an outside command. */
interface OnOffProbe {
  BooleanSupplier fit(RigResources fitting);

  /**
   * Reads one.
   *
   * @param words the single words that this place in the file takes instead
   */
  static Optional<OnOffProbe> read(YamlField field, RigTerms terms, List<String> words) {
    if (field.isMapping()) {
      field.only("gpio", "file", "command", "active", "pull", "settle", "timeout");
      if (field.get("gpio").isPresent()) {
        return Optional.of(line(field, terms));
      }
      if (field.get("file").isPresent()) {
        return Optional.of(file(field, terms));
      }
      if (field.get("command").isPresent()) {
        return Optional.of(command(field, terms));
      }
    }
    RigTerms.refuse(
        field, "a sense", words, "{gpio: LINE}, {file: PATH} or {command: [PROGRAM, ARGUMENT]}");
    return Optional.empty();
  }

  private static OnOffProbe line(YamlField field, RigTerms terms) {
    RigTerms.without(field, "gpio", "file", "command", "settle", "timeout");
    GpioPin pin = terms.pin(field.get("gpio"));
    Pull pull = field.get("pull").choice(Pull.class).orElse(Pull.NONE);
    boolean activeHigh = terms.activeHigh(field);
    return fitting -> {
      GpioLines.Line line = fitting.hold(fitting.lines().input(pin, pull));
      return () -> line.isHigh() == activeHigh;
    };
  }

  private static OnOffProbe command(YamlField field, RigTerms terms) {
    RigTerms.without(field, "command", "pull", "settle");
    OutsideCommand program = terms.program(field, "command");
    boolean activeHigh = terms.activeHigh(field);
    return fitting -> () -> printsHigh(program) == activeHigh;
  }

  private static OnOffProbe file(YamlField field, RigTerms terms) {
    RigTerms.without(field, "file", "pull");
    DumpSource file = ScreenSpec.file(field, terms);
    Duration settle = field.get("settle").duration(ScreenSpec.USUAL_SETTLE);
    boolean activeHigh = terms.activeHigh(field);
    return fitting ->
        () -> {
          fitting.clock().sleep(settle);
          return holdsHigh(file, fitting.clock()) == activeHigh;
        };
  }

  private static boolean printsHigh(OutsideCommand program) {
    String printed = program.run();
    return level(printed)
        .orElseThrow(
            () ->
                new RigFailure(
                    program
                        + " printed \""
                        + printed
                        + "\". A sense must print 1 or 0, or on or off."));
  }

  /** Waits out a file that is being written. */
  private static boolean holdsHigh(DumpSource file, Clock clock) {
    long deadline = clock.nanos() + file.timeout().toNanos();
    while (true) {
      String text = file.text().strip();
      Optional<Boolean> level = level(text);
      if (level.isPresent()) {
        return level.get();
      }
      if (clock.nanos() > deadline) {
        String found = "it holds \"" + text.substring(0, Math.min(text.length(), 40)) + "\"";
        throw new RigFailure(
            "%s must hold 1 or 0, or on or off, but %s."
                .formatted(file, file.whyEmpty().orElse(found)));
      }
      clock.sleep(Duration.ofMillis(10));
    }
  }

  private static Optional<Boolean> level(String text) {
    return switch (Spelling.keyword(text)) {
      case "1", "on", "high", "true" -> Optional.of(true);
      case "0", "off", "low", "false" -> Optional.of(false);
      default -> Optional.empty();
    };
  }
}
