package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import orrery.fixtures.model.Profile;
import orrery.rigs.host.OrreryHome;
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
        "Finds an unknown unit's speed or address, type, version and model. Sends only queries, unless a run was cut short.",
    footer = {
      "%nExit status: 0 identified, 1 not the --model that was named, 3 no answer, or no profile for it.",
      "%nExample:",
      "  orrery identify --port /dev/ttyUSB0"
    })
final class IdentifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(
      names = "--every-speed",
      description = "Also tries the non-standard speeds, which takes up to 30 s.")
  private boolean everySpeed;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    RigChoice choice = rig.choice();
    Identification found;
    try (Rig link = choice.openLink(RigOptions.operator(out))) {
      found =
          Identifier.identify(
              link, OrreryHome.folder(), everySpeed, spec.commandLine().getErr()::println);
    }
    out.println(found.describe());
    Optional<Profile> named = choice.model();
    if (named.filter(found::is).isPresent()) {
      out.println("That is the model that was named, " + named.get().name() + ".");
      return 0;
    }
    if (named.isPresent() && found.profile().isPresent()) {
      out.println("That is not the model that was named, " + named.get() + ".");
      return 1;
    }
    return found.profile().isEmpty() || found.isLaterGeneration() ? 3 : 0;
  }
}
