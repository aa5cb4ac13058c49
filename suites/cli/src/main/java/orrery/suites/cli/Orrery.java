package orrery.suites.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import orrery.fixtures.input.BadInput;
import orrery.reports.store.OutputFailure;
import orrery.rigs.host.ConsoleWriter;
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
  private static final int BAD_INPUT = 2;
  private static final int NO_VERDICT = 3;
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
          ReadCaptureCommand.class,
          ReadPhotoCommand.class,
          LearnFontCommand.class,
          CompletionCommand.class,
          CommandLine.HelpCommand.class);

  private Orrery() {}

  public static void main(String[] args) {
    int status = NO_VERDICT;
    try {
      status = executeInProcess(args);
    } finally {
      // The JVM's own status for an error that escapes is 1, which would mean a failed unit.
      System.exit(status);
    }
  }

  private static int executeInProcess(String... args) {
    System.setProperty("java.awt.headless", "true");
    StandardOutput out = new StandardOutput();
    PrintWriter err = ConsoleWriter.err();
    AtomicBoolean crashed = new AtomicBoolean();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, problem) -> {
          crashed.set(true);
          explain(problem, err);
        });
    int status = execute(ConsoleWriter.out(out), err, args);
    out.loss()
        .ifPresent(loss -> err.println("The output could not be written: " + loss.getMessage()));
    return crashed.get() || out.loss().isPresent() ? NO_VERDICT : status;
  }

  /** Runs one command and gives its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine(args)
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((problem, given) -> misuse(problem, err))
          .setExecutionExceptionHandler((problem, command, parsed) -> explain(problem, err))
          .setExitCodeExceptionMapper(unhandled -> NO_VERDICT)
          .execute(args);
    } catch (RuntimeException | Error problem) {
      return explain(problem, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command that these words name, or else all commands. */
  static CommandLine commandLine(String... args) {
    CommandLine line = new CommandLine(new Orrery());
    commandsFor(args).forEach(line::addSubcommand);
    return line;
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
    return BAD_INPUT;
  }

  private static int explain(Throwable problem, PrintWriter err) {
    if (problem instanceof BadInput
        || problem instanceof RigFailure
        || problem instanceof OutputFailure
        || problem instanceof HistoryUnavailable) {
      err.println(problem.getMessage());
      return problem instanceof BadInput ? BAD_INPUT : NO_VERDICT;
    }
    err.println("Orrery itself failed, which says nothing about the module:");
    problem.printStackTrace(err);
    return NO_VERDICT;
  }

  /** Answers {@code --version}. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"orrery " + RunFacts.version()};
    }
  }
}
