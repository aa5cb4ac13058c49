package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.rigs.host.OrreryHome;
import orrery.rigs.rig.Rig;
import orrery.suites.restore.Journal;
import orrery.suites.restore.RecoverRequest;
import orrery.suites.run.RigChoice;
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

  @Option(
      names = "--entry",
      paramLabel = "FILE",
      description =
          "The journal entry that --same-unit or --forget means, if it is another port's.")
  private @Nullable Path entry;

  @Option(
      names = "--reset-speed",
      description = "Moves the unit to the rig's speed even if it came to a run at another.")
  private boolean resetSpeed;

  @Option(
      names = "--clear-data",
      description = "Blanks the customer data of a unit that no journal entry is about.")
  private boolean clearData;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (entry != null && !forget && !sameUnit) {
      throw new BadInput("--entry goes with --same-unit or --forget.");
    }
    RigChoice choice = rig.choice();
    try (Rig link = choice.openLink(RigOptions.operator(out))) {
      Journal journal = new Journal(OrreryHome.folder(), link.wiring());
      if (forget) {
        List<Path> files = journal.setAside(Optional.ofNullable(entry));
        files.forEach(file -> out.println("Set aside: " + file));
        out.println(
            files.isEmpty() ? "The journal holds nothing for this port." : "Nothing was sent.");
        return 0;
      }
      Consumer<String> say =
          line -> {
            out.println(line);
            out.flush();
          };
      RecoverRequest request =
          new RecoverRequest(
              choice.model(),
              sameUnit,
              Optional.ofNullable(entry),
              unlock,
              resetSpeed,
              clearData,
              overridden,
              say);
      return request.run(link, journal) ? 0 : 3;
    }
  }
}
