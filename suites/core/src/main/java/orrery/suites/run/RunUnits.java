package orrery.suites.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Operator;
import orrery.suites.session.Session;

/** The units of a run: an emulator of each model, or one real unit with its emulated twin. */
final class RunUnits implements AutoCloseable {
  private final RunRequest request;
  private final Interruption interruption;
  private final Map<String, EmulatedUnit> emulators = new LinkedHashMap<>();
  private final Map<String, Session> sessions = new LinkedHashMap<>();
  private Optional<ConnectedUnit> real = Optional.empty();

  /** Checks the faults, and opens nothing. Throws {@link BadInput}. */
  RunUnits(RunRequest request, List<Profile> profiles, Interruption interruption) {
    this.request = request;
    this.interruption = interruption;
    for (Profile profile : request.rig().isEmulator() ? profiles : List.<Profile>of()) {
      emulate(
          profile,
          request.faults().stream().map(name -> Faults.named(profile, name)).toList(),
          false);
    }
  }

  /** Opens the real rig, if there is one, and learns its unit's model. */
  Optional<ConnectedUnit> connect(Operator operator) {
    if (!request.rig().isEmulator()) {
      ConnectedUnit unit = ConnectedUnit.open(request.rig(), request.policy(), operator);
      real = Optional.of(unit);
      emulate(unit.profile(), List.of(), unit.rig().link() instanceof I2cLink);
    }
    return real;
  }

  void greet() {
    emulators.forEach(
        (model, emulated) ->
            sessions.put(
                model, real.map(unit -> unit.session(interruption)).orElseGet(emulated::session)));
  }

  /** One session for each unit that has been greeted. */
  List<Session> sessions() {
    return List.copyOf(sessions.values());
  }

  /** The session that speaks for a model in the record. */
  Session of(Profile profile) {
    return Objects.requireNonNull(sessions.get(profile.id()));
  }

  /** The session in which a case is to run. */
  Session sessionFor(CaseSelection.Planned next) {
    return real.isPresent() ? of(next.profile()) : interruption.watch(emulated(next));
  }

  /** Starts the emulator on the same cases, if the unit is real. */
  Optional<ReferenceRun> startReference(List<CaseSelection.Planned> planned) {
    return real.map(
        unit ->
            new ReferenceRun(
                Objects.requireNonNull(emulators.get(unit.profile().id())),
                planned.stream().map(CaseSelection.Planned::each).toList()));
  }

  @Override
  public void close() {
    real.ifPresentOrElse(ConnectedUnit::close, () -> sessions.values().forEach(Session::close));
  }

  private Session emulated(CaseSelection.Planned next) {
    return Objects.requireNonNull(emulators.get(next.profile().id())).session(next.each());
  }

  private void emulate(Profile profile, List<Fault> faults, boolean prefersI2c) {
    emulators.put(
        profile.id(), new EmulatedUnit(profile, faults, request.policy(), prefersI2c, rig -> rig));
  }
}
