package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.thread.BackgroundTask;
import orrery.reports.record.RunRecord;
import orrery.reports.store.OutputFailure;
import orrery.reports.store.RunFolder;
import orrery.suites.line.delivery.VerdictDelivery;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryUnavailable;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.SlotTally;
import orrery.suites.line.history.StationMemory;
import orrery.suites.line.history.TestScope;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.Plan;
import orrery.suites.line.procedure.AdmittedUnit;
import orrery.suites.line.procedure.LineProcedure;
import orrery.suites.line.procedure.UnitOnHold;
import orrery.suites.line.rules.ScannedLabel;
import orrery.suites.line.station.SlotSettings;
import orrery.suites.line.station.StationLayout;
import orrery.suites.run.Interruption;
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
      "%nExit status: 0 ACCEPT, 1 REJECT, 2 refused and nothing was sent, 3 RETEST.",
      "%nExamples:",
      "  orrery accept --model lcd2041 --port /dev/ttyUSB0 --plan cable --unit SN-1042",
      "  orrery accept --station-file line-1.yaml --slot A --unit SN-1042"
    })
final class AcceptCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Option(names = "--plan", paramLabel = "NAME|FILE", description = "cable, full, or a plan file.")
  private @Nullable String planName;

  @Option(names = "--unit", required = true, paramLabel = "ID", description = "The unit's label.")
  private String unit = "";

  @Option(names = "--lot", paramLabel = "LOT", description = "Stored with the attempt.")
  private String lot = "";

  @Option(names = "--operator", paramLabel = "NAME", description = "Stored with the attempt.")
  private String operator = "";

  @Option(names = "--station", paramLabel = "NAME", description = "Default: the computer's name.")
  private @Nullable String station;

  @Option(names = "--slot", paramLabel = "NAME", description = "Default: 1.")
  private @Nullable String slot;

  @Option(
      names = "--station-file",
      paramLabel = "FILE",
      description = "Takes the slot's rig, model and plan, and the line's rules, from this file.")
  private @Nullable Path stationFile;

  @Option(
      names = "--confirm-id",
      description = "The label is right, even if the unit answers as another id did.")
  private boolean confirmId;

  @Mixin private HistoryOption database;

  @Option(names = "--out", paramLabel = "DIR", description = "Also writes a run's folder here.")
  private @Nullable Path out;

  private record Setup(Optional<StationLayout> layout, SlotSettings slot) {}

  @Override
  public Integer call() {
    PrintWriter errors = spec.commandLine().getErr();
    ScannedLabel label = ScannedLabel.read(unit);
    // Reading the plan takes as long as opening the history, and the unit waits for both.
    BackgroundTask<Setup> reading = new BackgroundTask<>(this::setup);
    try (History history = database.history(HistoryOption.USUAL, errors);
        LineProcedure line =
            new LineProcedure(history, SessionPolicy.standard(), errors::println)) {
      history.check();
      Optional<StationLayout> layout = reading.result().layout();
      SlotSettings settings = reading.result().slot();
      String here =
          Optional.ofNullable(station)
              .or(() -> layout.map(StationLayout::name))
              .orElseGet(() -> RunFacts.host().name());
      StationMemory.Shift shift = new StationMemory.Shift(lot, operator);
      if (layout.isPresent()) {
        shift = history.local().station(here).shift().under(shift);
      }
      AdmittedUnit admitted =
          line.admit(
              label,
              shift.at(here, settings.name()),
              settings.wiring(),
              settings.plan(),
              settings.rules());
      Optional<RunFolder> folder = Optional.ofNullable(out).map(RunFolder::create);
      line.delivery().serve(settings.rules().onVerdict());
      Acceptance.Result result = test(admitted, settings);
      // The verdict is stored and printed by now, so nothing that follows may contradict it.
      afterwards(() -> upload(history, result.attempt()));
      afterwards(() -> folder.ifPresent(each -> write(each, result.record())));
      afterwards(() -> finishDelivery(line.delivery()));
      return result.attempt().verdict().status();
    } catch (UnitOnHold e) {
      throw new BadInput(
          e.getMessage() + " See: orrery history --unit ID --disposition ACTION --reason TEXT");
    }
  }

  private Setup setup() {
    Optional<StationLayout> layout = Optional.ofNullable(stationFile).map(this::layout);
    return new Setup(layout, layout.map(this::filedSlot).orElseGet(this::flaggedSlot));
  }

  private StationLayout layout(Path file) {
    RigChoice choice = rig.choice();
    if (!choice.isEmulator() || choice.model().isPresent()) {
      throw new BadInput("--station-file names each slot's rig and model. Leave those flags out.");
    }
    StationLayout layout =
        new StationLayout(RunFacts.host().name(), Optional.empty(), Optional.ofNullable(planName));
    layout.read(file);
    return layout;
  }

  private SlotSettings filedSlot(StationLayout layout) {
    if (slot == null && layout.slots().size() > 1) {
      throw new BadInput("Say which slot of " + stationFile + " holds the unit, with --slot.");
    }
    return slot == null ? layout.slots().get(0) : layout.slot(slot);
  }

  private SlotSettings flaggedSlot() {
    RigChoice choice = rig.choice();
    if (choice.isEmulator()) {
      throw new BadInput("Name the unit's rig with --port, --i2c or --rig.");
    }
    choice.requireAddress();
    Profile profile =
        choice
            .model()
            .orElseThrow(() -> new BadInput("Say which model is expected, with --model."));
    if (planName == null) {
      throw new BadInput("Say what the unit must pass, with --plan: cable, full or a plan file.");
    }
    Plan plan = Plan.load(planName, Path.of(""), profile);
    return new SlotSettings(
        Objects.requireNonNullElse(slot, "1"),
        "",
        rig.wiring(),
        plan,
        plan.rules(),
        person -> choice.open(profile, person));
  }

  /** On Ctrl-C the unit is still put back, and the attempt kept. */
  private Acceptance.Result test(AdmittedUnit admitted, SlotSettings settings) {
    PrintWriter errors = spec.commandLine().getErr();
    Interruption interruption = new Interruption();
    try (Interruption.Hold hold = interruption.onShutdown()) {
      Acceptance.Result result =
          admitted
              .begin()
              .run(
                  () -> settings.opener().apply(RigOptions.operator(errors)),
                  watcher(errors),
                  interruption);
      spec.commandLine().getOut().println(result.attempt().line());
      // The first of each is in the line just printed.
      result.record().stopped().lines().skip(1).forEach(errors::println);
      result.record().warnings().stream()
          .skip(1)
          .filter(warning -> !TestScope.notes(result.record()).contains(warning))
          .forEach(errors::println);
      return result;
    }
  }

  private Acceptance.Watcher watcher(PrintWriter errors) {
    return new Acceptance.Watcher() {
      @Override
      public void starting(String id, int done, int total) {}

      @Override
      public void searching(String progress) {
        errors.println(progress);
      }

      @Override
      public boolean confirmsId(String doubt) {
        if (!confirmId) {
          errors.println("If the unit's label is right, test it again with --confirm-id.");
        }
        return confirmId;
      }
    };
  }

  private void upload(History history, Attempt attempt) {
    PrintWriter errors = spec.commandLine().getErr();
    try {
      history.send();
    } catch (HistoryUnavailable e) {
      errors.println("The attempt is kept here, and goes with the next one. " + e.getMessage());
      return;
    }
    if (attempt.verdict() != Outcome.ACCEPT) {
      SlotTally.suspects(history, attempt.origin().station()).stream()
          .filter(each -> each.slot().equals(attempt.origin().slot()))
          .forEach(each -> errors.println(each.warning()));
    }
  }

  private static void write(RunFolder folder, RunRecord record) {
    folder.begin(record);
    folder.finish(record);
  }

  private void finishDelivery(VerdictDelivery delivery) {
    delivery.close();
    if (delivery.undelivered() > 0) {
      spec.commandLine()
          .getErr()
          .println(
              "Verdicts waiting for the receiver: %s. The next accept, or orrery history --deliver, sends them."
                  .formatted(delivery.undelivered()));
    }
  }

  private void afterwards(Runnable step) {
    try {
      step.run();
    } catch (OutputFailure | BadInput | HistoryUnavailable e) {
      spec.commandLine().getErr().println(e.getMessage());
    }
  }
}
