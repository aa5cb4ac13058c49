package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.reports.store.OutputFailure;
import orrery.rigs.rig.RigFailure;
import orrery.suites.line.history.HistoryUnavailable;
import orrery.suites.session.RunFacts;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of the command line. */
@Command(
    name = "orrery",
    description = "Tells whether a Matrix Orbital display module behaves as its manual says.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Orrery.Version.class,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Orrery {
  private static final List<Class<?>> COMMANDS =
      List.of(
          // One command to a line, in the order of --help.
          RunCommand.class,
          ListCommand.class,
          EmulateCommand.class,
          IdentifyCommand.class,
          RecoverCommand.class,
          ReportCommand.class,
          DiffCommand.class,
          CalibrateCommand.class,
          ExploreCommand.class,
          AuditCommand.class,
          BenchmarkCommand.class,
          AcceptCommand.class,
          StationCommand.class,
          HistoryCommand.class,
          ReadPhotoCommand.class,
          LearnFontCommand.class,
          CompletionCommand.class,
          CommandLine.HelpCommand.class);

  private Orrery() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    System.exit(
        execute(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args));
  }

  /** Runs one command and gives its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = new CommandLine(new Orrery());
    commandsFor(args).forEach(line::addSubcommand);
    int status =
        line.setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((problem, given) -> misuse(problem, err))
            .setExecutionExceptionHandler((problem, command, parsed) -> explain(problem, err))
            .execute(args);
    out.flush();
    err.flush();
    return status;
  }

  /** Building a command is slow, so one that is named is built alone, unless it lists the rest. */
  private static List<Class<?>> commandsFor(String... args) {
    String first = args.length == 0 ? "" : args[0];
    if (first.equals("help") || first.equals("completion")) {
      return COMMANDS;
    }
    return COMMANDS.stream()
        .filter(command -> command.getAnnotation(Command.class).name().equals(first))
        .findFirst()
        .<List<Class<?>>>map(List::of)
        .orElse(COMMANDS);
  }

  private static int misuse(CommandLine.ParameterException problem, PrintWriter err) {
    // The message repeats what was typed, which may be a database URL with its password.
    err.println(String.valueOf(problem.getMessage()).replaceAll("(?i)jdbc:[^\\s']*", "jdbc:..."));
    CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
    CommandLine command = problem.getCommandLine();
    if (command.getParent() == null) {
      command.usage(err);
    } else {
      err.println("See: " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return 2;
  }

  private static int explain(Exception problem, PrintWriter err) {
    if (problem instanceof BadInput
        || problem instanceof RigFailure
        || problem instanceof OutputFailure
        || problem instanceof HistoryUnavailable) {
      err.println(problem.getMessage());
      return problem instanceof BadInput ? 2 : 3;
    }
    err.println("Orrery itself failed, which says nothing about the module:");
    problem.printStackTrace(err);
    return 3;
  }

  /** Answers {@code --version}. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"orrery " + RunFacts.version()};
    }
  }
}
