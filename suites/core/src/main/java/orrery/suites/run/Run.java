package orrery.suites.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.thread.BackgroundTask;
import orrery.reports.console.FailureText;
import orrery.reports.diff.Deviations;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.store.RunFolder;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.RigFailure;
import orrery.suites.diagnosis.Diagnosis;
import orrery.suites.measure.MeasurementCases;
import orrery.suites.session.Session;

/** A run in progress: takes each case to its unit, and each result to the run's folder. */
public final class Run implements AutoCloseable {
  private final RunRequest request;
  private final Interruption interruption = new Interruption();
  private final List<String> warnings = new ArrayList<>();
  private final RunLog log;
  private final RunUnits units;
  private final Deviations deviations;
  private final RunFolder folder;
  private List<CaseSelection.Planned> planned;
  private Optional<ReferenceRun> reference = Optional.empty();
  private Interruption.Hold untilRestored = () -> {};
  private Optional<RunRecord> finished = Optional.empty();
  private String stopped = "";

  /** One case's result, with the unit and the emulator's result for it in a run on a real rig. */
  public record Outcome(Unit unit, CaseResult result, Optional<CaseResult> reference) {
    /** Whether it is a failure that no known deviation excuses. */
    public boolean failed() {
      return result.verdict() == Verdict.FAIL && result.deviation().isEmpty();
    }

    public String inWords() {
      return FailureText.of(unit, result, reference.orElse(null));
    }
  }

  /** Checks every input and the output folder, and sends nothing. Throws {@link BadInput}. */
  public Run(RunRequest request) {
    this.request = request;
    this.log = new RunLog(request.policy().seed());
    // Cases that a user's input shapes are planned now, so that a mistake in it sends nothing.
    this.planned =
        request.isStandardOnRealRig() ? List.of() : request.selection().plan(request.candidates());
    this.deviations = request.deviations().map(Deviations::read).orElse(Deviations.NONE);
    this.units = new RunUnits(request, CaseSelection.profilesOf(planned), interruption);
    this.folder = RunFolder.create(request.out().orElseGet(Run::newFolder));
    warnings.addAll(request.warnings());
  }

  /** The folder for a run that names none. */
  public static Path newFolder() {
    String name =
        LocalDateTime.now(java.time.ZoneId.systemDefault())
            .format(DateTimeFormatter.ofPattern("yyyy-MM-dd-HHmmss", Locale.ROOT));
    return Stream.iterate(1, n -> n + 1)
        .map(n -> Path.of("orrery-runs", n == 1 ? name : name + "-" + n))
        .filter(path -> !Files.exists(path))
        .findFirst()
        .orElseThrow();
  }

  /** Opens the rig and greets the units. If that fails, {@link #stopped} says why. */
  public void start(Operator operator) {
    untilRestored = interruption.onShutdown();
    try {
      Optional<ConnectedUnit> real = units.connect(operator);
      real.ifPresent(unit -> warnings.addAll(unit.told()));
      Optional<BackgroundTask<List<CaseSelection.Planned>>> planning =
          real.filter(unit -> planned.isEmpty() || request.rig().model().isEmpty())
              .map(
                  unit ->
                      new BackgroundTask<>(
                          () -> request.selection().plan(List.of(unit.profile()))));
      units.greet();
      planning.ifPresent(task -> planned = task.result());
      reference = units.startReference(planned);
    } catch (RigFailure e) {
      stopped = String.valueOf(e.getMessage());
    } catch (RuntimeException e) {
      release();
      throw e;
    }
    folder.begin(record(false));
  }

  /** The cases to run; none if the rig could not be opened. */
  public List<CaseSelection.Planned> planned() {
    return units.sessions().isEmpty() ? List.of() : planned;
  }

  /** Why the run has stopped, or empty. */
  public String stopped() {
    return stopped.isEmpty() && interruption.isRequested() ? "The run was interrupted." : stopped;
  }

  /** Runs one case on its unit, and on the emulator too if that unit is real. */
  public Outcome run(CaseSelection.Planned next) {
    Session session = units.sessionFor(next);
    if (!stopped.isEmpty()) {
      session.interrupt();
    } else if (MeasurementCases.takesTimes(next.each())) {
      reference.ifPresent(ReferenceRun::awaitIdle);
    }
    CaseResult found = session.run(next.each());
    stopped = session.stopped().isEmpty() ? stopped : session.stopped();
    Unit unit = units.of(next.profile()).unit();
    CaseResult result = deviations.apply(unit, found);
    warnings.addAll(deviations.gone(unit, List.of(result)));
    log.add(result);
    folder.append(result, false);

    Optional<CaseResult> twin =
        stopped().isEmpty() || result.verdict() == Verdict.ERROR
            ? reference.map(emulator -> emulator.resultOf(next.each()))
            : Optional.empty();
    twin.ifPresent(log::addReference);
    twin.ifPresent(other -> folder.append(other, true));
    return new Outcome(unit, result, twin);
  }

  /** Puts the unit back, lets go of the rig, and writes the record and every report. */
  public RunRecord finish() {
    if (finished.isEmpty()) {
      release();
      units.sessions().forEach(session -> warnings.addAll(session.warnings()));
      RunRecord found = record(true);
      finished = Optional.of(found);
      try {
        finished = Optional.of(withCauses(found));
      } finally {
        folder.finish(finished.get());
      }
    }
    return finished.get();
  }

  /** Ends a run that cannot go on, keeping what it has. */
  public void abandon(String why) {
    stopped = why;
    finish();
  }

  /** The page to open in a browser. */
  public Path page() {
    return folder.page();
  }

  @Override
  public void close() {
    finish();
  }

  private RunRecord withCauses(RunRecord found) {
    RunRecord diagnosed = found;
    for (Profile profile : CaseSelection.profilesOf(planned())) {
      diagnosed = Diagnosis.addCauses(diagnosed, profile, CaseSelection.casesOf(planned, profile));
    }
    return diagnosed;
  }

  private void release() {
    try {
      reference.ifPresent(ReferenceRun::close);
      units.close();
    } catch (RigFailure e) {
      warnings.add(String.valueOf(e.getMessage()));
    } finally {
      untilRestored.close();
    }
  }

  private RunRecord record(boolean ended) {
    return log.record(
        units.sessions().stream().map(Session::unit).map(deviations::apply).toList(),
        warnings,
        stopped(),
        ended);
  }
}
