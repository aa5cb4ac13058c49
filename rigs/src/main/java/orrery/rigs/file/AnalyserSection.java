package orrery.rigs.file;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.YamlField;
import orrery.rigs.capture.CommandAnalyser;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Analyser;
import orrery.rigs.rig.Clock;

/** {@code analyser:} in a rig file: the capture command, and which channel is on which line. */
final class AnalyserSection {
  private static final Duration USUAL_STARTUP = Duration.ofSeconds(2);

  private final @Nullable OutsideCommand command;
  private final List<String> channels = new ArrayList<>();
  private final Duration startup;

  AnalyserSection(YamlField field, RigTerms terms, boolean onBus) {
    if (field.isPresent() && !field.isMapping()) {
      field.problem(
          "write the analyser as {command: [...], %s}."
              .formatted(onBus ? "scl: D0, sda: D1" : "tx: D0"));
    }
    if (!field.isMapping()) {
      command = null;
      startup = USUAL_STARTUP;
      return;
    }
    field.only("command", "scl", "sda", "tx", "startup", "timeout");
    command = terms.program(field, "command");
    startup = field.get("startup").positiveDuration(USUAL_STARTUP);
    for (String line : List.of("scl", "sda", "tx")) {
      if (line.equals("tx") != onBus) {
        channels.add(field.get(line).text());
      } else if (field.get(line).isPresent()) {
        field
            .get(line)
            .problem(
                "\"%s\" is not a line of %s."
                    .formatted(line, onBus ? "an I²C link" : "a serial link"));
      }
    }
    if (onBus && !channels.get(0).isEmpty() && channels.get(0).equalsIgnoreCase(channels.get(1))) {
      field.get("sda").problem("\"scl\" and \"sda\" name the same channel.");
    }
  }

  Optional<Analyser> fit(RigResources resources, Clock clock) {
    if (command == null) {
      return Optional.empty();
    }
    CommandAnalyser analyser = new CommandAnalyser(command, channels, startup, clock);
    resources.onRelease(analyser::close);
    return Optional.of(analyser);
  }
}
