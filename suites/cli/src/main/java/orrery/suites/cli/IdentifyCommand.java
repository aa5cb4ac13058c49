package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import orrery.fixtures.model.Profile;
import orrery.rigs.rig.Rig;
import orrery.suites.identify.Identification;
import orrery.suites.identify.Identifier;
import orrery.suites.run.RigChoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery identify}. */
@Command(
    name = "identify",
    description =
        "Finds an unknown unit's speed or address, type, version and model. Sends only queries.",
    footer = {
      "%nExit status: 0 identified, 1 not the --model that was named, 3 no answer or no such model.",
      "%nExample:",
      "  orrery identify --port /dev/ttyUSB0"
    })
final class IdentifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(
      names = "--every-speed",
      description = "Also tries the non-standard speeds, which takes up to a minute.")
  private boolean everySpeed;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    RigChoice choice = rig.choice();
    Identification found;
    try (Rig link = choice.openLink(RigOptions.operator(out))) {
      found = Identifier.identify(link, everySpeed);
    }
    out.println(found.describe());
    if (found.profile().isEmpty()) {
      return 3;
    }
    Optional<Profile> other =
        choice.model().filter(named -> !named.id().equals(found.profile().orElseThrow().id()));
    other.ifPresent(named -> out.println("That is not the model that was named, " + named + "."));
    return other.isPresent() ? 1 : 0;
  }
}
