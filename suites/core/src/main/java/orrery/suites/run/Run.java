package orrery.suites.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.console.ConsoleReport;
import orrery.reports.diff.Deviations;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.store.RunFolder;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;
import orrery.suites.bench.Case;
import orrery.suites.session.RunFacts;
import orrery.suites.session.Session;

/** A run in progress: its units, its results so far, and its folder. */
public final class Run implements AutoCloseable {
  private static final Duration TIME_TO_RESTORE = Duration.ofSeconds(25);

  private final RunRequest request;
  private final Instant started = Instant.now();

  private final Map<String, EmulatedUnit> emulators = new LinkedHashMap<>();
  private final Map<String, Session> sessions = new LinkedHashMap<>();
  private final List<CaseResult> cases = new ArrayList<>();
  private final List<CaseResult> reference = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final CountDownLatch restored = new CountDownLatch(1);
  private final Thread onCtrlC = new Thread(this::stopAndWait, "orrery-restore");
  private final Deviations deviations;
  private final RunFolder folder;
  private List<CaseSelection.Planned> planned;
  private Optional<ConnectedUnit> mounted = Optional.empty();
  private Optional<RunRecord> finished = Optional.empty();
  private volatile Optional<Session> running = Optional.empty();
  private volatile String stopped = "";

  /** One case's result, with the unit and the emulator's result for it in a run on a real rig. */
  public record Outcome(Unit unit, CaseResult result, Optional<CaseResult> reference) {
    /** Whether it is a failure that no known deviation excuses. */
    public boolean failed() {
      return result.verdict() == Verdict.FAIL && result.deviation().isEmpty();
    }

    public String inWords() {
      return ConsoleReport.failure(unit, result, reference.orElse(null));
    }
  }

  /** Checks every input and the output folder, and sends nothing. Throws {@link BadInput}. */
  public Run(RunRequest request) {
    this.request = request;
    if (!request.faults().isEmpty()
        && (!request.rig().isEmulator() || request.rig().model().isEmpty())) {
      throw new BadInput("--fault is for the emulator of one model: give --model, and no rig.");
    }
    this.planned = plansLate() ? List.of() : request.selection().plan(request.candidates());
    for (Profile profile : request.rig().model().stream().toList()) {
      if (request.selection().scripts().isEmpty() && !Profiles.ids().contains(profile.id())) {
        warnings.add(
            "No built-in script is for the id \""
                + profile.id()
                + "\", so only the measurements run."
                + " A profile that extends a model and leaves out \"id\" gets that model's scripts.");
      }
    }
    this.deviations = request.deviations().map(Deviations::read).orElse(Deviations.NONE);

    for (Profile profile : request.rig().isEmulator() ? profiles() : List.<Profile>of()) {
      List<Fault> faults =
          request.faults().stream().map(name -> Faults.named(profile, name)).toList();
      emulators.put(
          profile.id(), new EmulatedUnit(profile, faults, request.policy(), false, rig -> rig));
    }
    this.folder = RunFolder.create(request.out().orElseGet(Run::newFolder));
  }

  /** Whether nothing of the user's is in the cases, so that a real unit need not wait for them. */
  private boolean plansLate() {
    return !request.rig().isEmulator()
        && request.selection().isEverything()
        && request.rig().model().map(Profiles::isBuiltIn).orElse(true);
  }

  private static Path newFolder() {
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
    Runtime.getRuntime().addShutdownHook(onCtrlC);
    try {
      if (request.rig().isEmulator()) {
        emulators.forEach((model, emulated) -> sessions.put(model, emulated.session()));
      } else {
        mount(operator);
      }
    } catch (RigFailure e) {
      stopped = String.valueOf(e.getMessage());
    } catch (BadInput e) {
      release();
      throw e;
    }
    folder.begin(record(false));
  }

  private void mount(Operator operator) {
    ConnectedUnit unit = ConnectedUnit.open(request.rig(), request.policy(), operator);
    mounted = Optional.of(unit);
    warnings.addAll(unit.told());
    Profile profile = unit.profile();
    if (request.rig().model().isEmpty() && !plansLate()) {
      planned = request.selection().plan(List.of(profile));
    }
    sessions.put(profile.id(), Session.open(unit.rig(), profile, request.policy()));
    if (plansLate()) {
      planned = request.selection().plan(List.of(profile));
    }
    boolean i2c = unit.rig().link() instanceof I2cLink;
    emulators.put(
        profile.id(), new EmulatedUnit(profile, List.of(), request.policy(), i2c, rig -> rig));
  }

  /** The cases to run; none if the rig could not be opened. */
  public List<CaseSelection.Planned> planned() {
    return sessions.isEmpty() ? List.of() : planned;
  }

  /** What a user should hear before the first case. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>(warnings);
    for (Session session : sessions.values()) {
      notices.addAll(session.warnings());
      notices.add(session.unit().mismatch());
    }
    notices.removeIf(String::isEmpty);
    return notices;
  }

  /** Why the run has stopped, or empty. */
  public String stopped() {
    return stopped;
  }

  /** Runs one case on its unit, and on the emulator too if that unit is real. */
  public Outcome run(CaseSelection.Planned next) {
    Case each = next.each();
    EmulatedUnit emulated = Objects.requireNonNull(emulators.get(next.profile().id()));
    Session main = Objects.requireNonNull(sessions.get(next.profile().id()));
    Session session = mounted.isPresent() ? main : emulated.session(each);
    running = Optional.of(session);
    if (!stopped.isEmpty()) {
      session.interrupt();
    }
    CaseResult result = deviations.apply(main.unit(), session.run(each));
    stopped = session.stopped().isEmpty() ? stopped : session.stopped();
    Unit unit = main.unit();

    warnings.addAll(deviations.gone(unit, List.of(result)));
    cases.add(result);
    folder.append(result, false);
    Optional<CaseResult> twin =
        mounted.isPresent() && (stopped.isEmpty() || result.verdict() == Verdict.ERROR)
            ? Optional.of(emulated.session(each).run(each))
            : Optional.empty();
    twin.ifPresent(reference::add);
    twin.ifPresent(other -> folder.append(other, true));
    return new Outcome(unit, result, twin);
  }

  /** Puts the unit back, lets go of the rig, and writes the record and every report. */
  public RunRecord finish() {
    if (finished.isEmpty()) {
      release();
      for (Session session : sessions.values()) {
        warnings.addAll(session.warnings());
      }
      finished = Optional.of(record(stopped.isEmpty()));
      folder.finish(finished.get());
    }
    return finished.get();
  }

  /** Ends a run that cannot go on, keeping what it has. */
  public void abandon(String why) {
    stopped = why;
    finish();
  }

  /** Whether a person may be asked something during a case. */
  public boolean prompts() {
    return mounted.map(unit -> unit.rig().senses()).filter(Run::hasPerson).isPresent();
  }

  private static boolean hasPerson(Senses senses) {
    return senses.screen().filter(ScreenSense::isPerson).isPresent()
        || senses.gpo().filter(GpoSense::isPerson).isPresent()
        || senses.backlight().filter(BacklightSense::isPerson).isPresent();
  }

  /** The page to open in a browser. */
  public Path page() {
    return folder.page();
  }

  @Override
  public void close() {
    finish();
  }

  private void release() {
    try {
      sessions.values().forEach(Session::close);
      mounted.ifPresent(ConnectedUnit::close);
    } catch (RigFailure e) {
      warnings.add(String.valueOf(e.getMessage()));
    } finally {
      restored.countDown();
    }
    if (!onCtrlC.isAlive()) {
      try {
        Runtime.getRuntime().removeShutdownHook(onCtrlC);
      } catch (IllegalStateException exiting) {
        // The process is already ending, and the hook has nothing left to wait for.
      }
    }
  }

  private void stopAndWait() {
    stopped = "The run was interrupted.";
    running.ifPresent(Session::interrupt);
    try {
      if (!restored.await(TIME_TO_RESTORE.toSeconds(), TimeUnit.SECONDS)) {
        System.err.println(
            "The unit may not be as it came. Run orrery recover with the same rig flags.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<Profile> profiles() {
    return request.candidates().stream()
        .filter(
            profile -> planned.stream().anyMatch(each -> each.profile().id().equals(profile.id())))
        .toList();
  }

  private RunRecord record(boolean complete) {
    List<String> models = List.copyOf(sessions.keySet());
    return new RunRecord(
        RunRecord.FORMAT,
        RunFacts.version(),
        started.truncatedTo(ChronoUnit.SECONDS).toString(),
        Duration.between(started, Instant.now()).toMillis(),
        request.policy().seed(),
        RunFacts.host(),
        complete,
        stopped,
        List.copyOf(warnings),
        sessions.values().stream().map(Session::unit).toList(),
        cases.stream()
            .sorted(Comparator.comparingInt(each -> models.indexOf(each.model())))
            .toList(),
        List.copyOf(reference));
  }
}
