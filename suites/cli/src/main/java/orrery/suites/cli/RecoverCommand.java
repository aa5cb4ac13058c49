package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.host.OrreryHome;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.suites.identify.Identifier;
import orrery.suites.keeping.Journal;
import orrery.suites.keeping.Recovery;
import orrery.suites.keeping.Rescue;
import orrery.suites.run.RigChoice;
import orrery.suites.wire.Wire;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery recover}. */
@Command(
    name = "recover",
    description =
        "Puts back a unit that a killed run left changed, or rescues one that is out of reach.",
    footer = {
      "%nExit status: 0 the unit is as it should be, 3 it could not be reached or told from another.",
      "%nExample:",
      "  orrery recover --port /dev/ttyUSB0"
    })
final class RecoverCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(
      names = "--same-unit",
      description = "Your word that this is the unit that the journal is about.")
  private boolean sameUnit;

  @Option(names = "--forget", description = "Sets this port's journal aside, and sends nothing.")
  private boolean forget;

  @Option(names = "--unlock", description = "Clears the data lock even of a unit that answers.")
  private boolean unlock;

  @Option(
      names = "--overridden",
      description = "You have started the unit with its override jumper, and taken it out.")
  private boolean overridden;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    RigChoice choice = rig.choice();
    try (Rig link = choice.openLink(RigOptions.operator(out))) {
      Journal journal = new Journal(OrreryHome.folder(), link.wiring().place());
      if (forget) {
        List<Path> files = journal.setAside();
        files.forEach(file -> out.println("Set aside: " + file));
        out.println(
            files.isEmpty() ? "The journal holds nothing for this port." : "Nothing was sent.");
        return 0;
      }
      Optional<String> journalled = journal.model();
      Optional<Profile> named = choice.model().or(() -> journalled.flatMap(Profiles::named));
      Wire wire = new Wire(link, named.orElseGet(() -> guess(link)));
      wire.relax(true);
      if (overridden) {
        wire.overriddenByHand();
      }
      if (journalled.isEmpty()) {
        out.println(new Rescue(wire, journal).bringBack(unlock));
        return 0;
      }
      Recovery recovery = new Recovery(wire, journal);
      boolean restored = recovery.fromJournal("", sameUnit);
      recovery.told().forEach(out::println);
      return restored ? 0 : 3;
    }
  }

  /** The unit's model if it answers; if it does not, the model that has a lock to silence it. */
  private static Profile guess(Rig link) {
    int first = link.link() instanceof SerialLink serial ? serial.baud() : 0;
    Optional<Profile> found;
    try {
      found = Identifier.identify(link, false).profile();
      if (found.isEmpty()) {
        throw new BadInput("The unit answers, but as no known model. Give --model.");
      }
    } catch (RigFailure silent) {
      found =
          Profiles.all().stream().filter(profile -> profile.commands().has("set-lock")).findFirst();
    }
    if (link.link() instanceof SerialLink serial) {
      serial.setBaud(first);
    }
    return found.orElseThrow();
  }
}
