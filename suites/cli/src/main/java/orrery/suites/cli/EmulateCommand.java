package orrery.suites.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.served.Emulation;
import orrery.rigs.served.EmulationSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "emulate",
    description = "Serves an emulated module on a pseudo-terminal, for any program to drive.",
    footer = {
      "",
      "While it runs, type: key P, power off, power on, jumper override in, help, quit.",
      "",
      "Example:",
      "  orrery emulate --model lcd2041 --link /tmp/lcd --screen-file /tmp/lcd.txt"
    })
final class EmulateCommand implements Callable<Integer> {
  private enum Levels {
    TTL,
    RS232
  }

  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "M",
      description = "A model, or a profile file.")
  private String model = "";

  @Option(
      names = "--link",
      required = true,
      paramLabel = "PATH",
      description = "The symbolic link to make, which programs open as a serial port.")
  private Path link = Path.of("");

  @Option(
      names = "--screen-file",
      paramLabel = "FILE",
      description = "Keeps this file equal to the text on the screen.")
  private @Nullable Path screenFile;

  @Option(
      names = "--fault",
      paramLabel = "NAME",
      description = "Gives the module a fault, such as wrong-type or ignored:clear.")
  private List<String> faults = new ArrayList<>();

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Keeps the module's memory in this file across restarts.")
  private @Nullable Path state;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Saves the traffic as a script that replays it on a module.")
  private @Nullable Path recording;

  @Option(
      names = "--jumpers",
      split = ",",
      paramLabel = "NAME",
      description = "The jumpers that are in: override, memory-lock, J0 to J3, or none.")
  private List<String> jumpers = new ArrayList<>();

  @Option(
      names = "--levels",
      paramLabel = "ttl|rs232",
      description = "How it is wired. The default is ttl; at rs232 some models cannot reply.")
  private Levels levels = Levels.TTL;

  @Option(names = "--quiet", description = "Prints warnings, but not the screen or the log.")
  private boolean quiet;

  @Override
  public Integer call() throws InterruptedException {
    Profile profile = Profiles.load(model);
    EmulationSettings setup =
        new EmulationSettings(
            profile,
            faults.stream().map(name -> Faults.named(profile, name)).toList(),
            jumpers,
            levels == Levels.RS232,
            link,
            Optional.ofNullable(screenFile),
            Optional.ofNullable(state),
            Optional.ofNullable(recording),
            quiet);
    new Emulation(setup).run(spec.commandLine().getOut());
    return 0;
  }
}
