package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.reports.store.OutputFailure;
import orrery.reports.store.RunFolder;
import orrery.rigs.rig.Rig;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryUnavailable;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.AttemptRequest;
import orrery.suites.line.plan.Plan;
import orrery.suites.run.RigChoice;
import orrery.suites.session.RunFacts;
import orrery.suites.session.SessionPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code orrery accept}. */
@Command(
    name = "accept",
    description = "Tests one unit to a plan, stores the attempt and prints one line.",
    footer = {
      "%nExit status: 0 ACCEPT, 1 REJECT, 2 bad input and nothing was sent, 3 RETEST.",
      "%nExample:",
      "  orrery accept --model lcd2041 --port /dev/ttyUSB0 --plan cable --unit SN-1042"
    })
final class AcceptCommand implements Callable<Integer> {
  private static final Duration TIME_TO_RESTORE = Duration.ofSeconds(25);

  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(
      names = "--plan",
      required = true,
      paramLabel = "NAME|FILE",
      description = "cable, full, or a plan file.")
  private String planName = "";

  @Option(names = "--unit", required = true, paramLabel = "ID", description = "The unit's label.")
  private String unit = "";

  @Option(names = "--lot", paramLabel = "LOT", description = "Stored with the attempt.")
  private String lot = "";

  @Option(names = "--operator", paramLabel = "NAME", description = "Stored with the attempt.")
  private String operator = "";

  @Option(names = "--station", paramLabel = "NAME", description = "Default: the computer's name.")
  private @Nullable String station;

  @Option(names = "--slot", paramLabel = "NAME", description = "Default: 1.")
  private String slot = "1";

  @Mixin private HistoryOption database;

  @Option(names = "--out", paramLabel = "DIR", description = "Also writes a run's folder here.")
  private @Nullable Path out;

  @Override
  public Integer call() {
    PrintWriter errors = spec.commandLine().getErr();
    String here = Objects.requireNonNullElse(station, RunFacts.host().name());
    AttemptRequest ticket = new AttemptRequest(unit, new Attempt.Origin(here, slot, operator, lot));
    try (History history = database.history(HistoryOption.USUAL, errors)) {
      // Opening a database takes about as long as reading the model and the plan.
      CompletableFuture<?> opened = CompletableFuture.runAsync(history::check);
      try {
        RigChoice choice = rig.choice();
        Plan plan = plan(choice);
        Acceptance acceptance = new Acceptance(plan, ticket, SessionPolicy.standard());
        Optional<RunFolder> folder = Optional.ofNullable(out).map(RunFolder::create);
        opened.join();
        return test(
            acceptance,
            () -> choice.open(plan.profile(), RigOptions.operator(errors)),
            history,
            folder);
      } catch (CompletionException e) {
        throw e.getCause() instanceof BadInput refusal ? refusal : e;
      } finally {
        opened.exceptionally(reportedAbove -> null).join();
      }
    }
  }

  private Plan plan(RigChoice choice) {
    if (choice.isEmulator()) {
      throw new BadInput("Name the unit's rig with --port, --i2c or --rig.");
    }
    Profile profile =
        choice
            .model()
            .orElseThrow(() -> new BadInput("Say which model is expected, with --model."));
    return Plan.load(planName, Path.of(""), profile);
  }

  private int test(
      Acceptance acceptance, Supplier<Rig> opener, History history, Optional<RunFolder> folder) {
    PrintWriter errors = spec.commandLine().getErr();
    Acceptance.Result result = kept(acceptance, opener, history);
    spec.commandLine().getOut().println(result.attempt().line());
    // The first of each is in the line just printed.
    result.record().stopped().lines().skip(1).forEach(errors::println);
    result.record().warnings().stream().skip(1).forEach(errors::println);
    // The verdict is safe by now, so neither of these may change the exit status.
    try {
      history.send();
    } catch (HistoryUnavailable e) {
      errors.println("The attempt is kept here, and goes with the next one. " + e.getMessage());
    }
    try {
      folder.ifPresent(each -> each.begin(result.record()));
      folder.ifPresent(each -> each.finish(result.record()));
    } catch (OutputFailure | BadInput e) {
      errors.println(e.getMessage());
    }
    return result.attempt().verdict().status();
  }

  /** On Ctrl-C the unit is still put back, and the attempt kept. */
  private static Acceptance.Result kept(
      Acceptance acceptance, Supplier<Rig> opener, History history) {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    Thread onCtrlC =
        new Thread(
            () -> {
              acceptance.interrupt();
              over.completeOnTimeout(false, TIME_TO_RESTORE.toSeconds(), TimeUnit.SECONDS).join();
            });
    Runtime.getRuntime().addShutdownHook(onCtrlC);
    try {
      Acceptance.Result result = acceptance.run(opener, (id, done, total) -> {});
      history.keep(result.attempt(), result.record());
      return result;
    } finally {
      over.complete(true);
    }
  }
}
