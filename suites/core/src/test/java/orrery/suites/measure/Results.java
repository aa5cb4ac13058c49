package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** What some of the measuring cases came to on one rig. */
public record Results(List<CaseResult> cases) {
  /** Runs the cases whose ids match, in a session for the built-in model. */
  static Results of(Rig rig, Profile profile, String ids) {
    return of(rig, profile, ids, SessionPolicy.standard());
  }

  static Results of(Rig rig, Profile profile, String ids, SessionPolicy policy) {
    try (Session session = Session.open(rig, profile, policy)) {
      return new Results(
          MeasurementCases.cases(profile).stream()
              .filter(each -> each.id().matches(ids))
              .map(session::run)
              .toList());
    }
  }

  /** Runs them on an emulator that has values which the session is not told. */
  static Results onCable(String model, String hidden, String ids, String... faults) {
    return of(rig(model, hidden, faults).serial(), Profiles.load(model), ids);
  }

  static Results onBus(String model, String hidden, String ids, String... faults) {
    Rig rig = rig(model, hidden, faults).i2c(EmulatedRig.Mode.BIT_BANGED);
    return of(rig, Profiles.load(model), ids);
  }

  static EmulatedRig rig(String model, String hidden, String... faults) {
    Profile profile = hidden.isEmpty() ? Profiles.load(model) : Profiles.load(model).with(hidden);
    return EmulatedRig.of(profile)
        .faults(Arrays.stream(faults).map(name -> Faults.named(profile, name)).toList());
  }

  /** Profile keys for a unit that takes so long over every command and character. */
  public static String everythingTakes(Profile profile, String time) {
    StringBuilder yaml = new StringBuilder("times: {character: 1us, command: 1us, reply: 1us}\n");
    return yaml.append(commandTimes(profile, command -> time)).toString();
  }

  /** Profile keys that give each slow command another time. */
  static String commandTimes(Profile profile, Function<Command, String> time) {
    StringBuilder yaml = new StringBuilder("commands:\n");
    for (Command command : profile.commands().all()) {
      if (!command.time().isZero()) {
        List<String> takes =
            command.parameters().stream()
                .map(p -> "%s*%d %d..%d".formatted(p.name(), p.length(), p.min(), p.max()))
                .toList();
        yaml.append(
            "  %s: {opcode: %d, takes: %s, time: %s}\n"
                .formatted(command.name(), command.opcode(), takes, time.apply(command)));
      }
    }
    return yaml.toString();
  }

  /** The rig with a screen as its only sense, whose rows are changed as they are read. */
  static Rig blurring(Rig rig, UnaryOperator<String> blur) {
    ScreenSense sharp = rig.senses().screen().orElseThrow();
    ScreenSense eye =
        expected -> {
          Screen screen = ((ScreenSense.Seen) sharp.look(expected)).screen();
          List<String> rows = screen.rows().stream().map(blur).toList();
          return new ScreenSense.Seen(new Screen(screen.dots(), rows, null, null), Bytes.EMPTY);
        };
    Senses senses = new Senses(Optional.empty(), Optional.empty(), Optional.of(eye));
    return new Rig(rig.wiring(), rig.clock(), rig.link(), senses, rig.controls(), rig.release());
  }

  CaseResult only() {
    assertThat(cases).hasSize(1);
    return cases.get(0);
  }

  List<String> ids(Verdict verdict) {
    return cases.stream().filter(each -> each.verdict() == verdict).map(CaseResult::id).toList();
  }

  /** Each check that failed and each case that ended in an error, in words. */
  List<String> troubles() {
    List<String> troubles = new ArrayList<>();
    for (CaseResult each : cases) {
      each.checks().stream()
          .filter(check -> check.verdict() == Verdict.FAIL)
          .forEach(
              check -> troubles.add(each.id() + ": " + check.step() + ": " + check.observed()));
      if (each.verdict() == Verdict.ERROR) {
        troubles.add(each.id() + ": " + each.reason());
      }
    }
    return troubles;
  }

  List<Measurement> all(String name) {
    return cases.stream()
        .flatMap(each -> each.measurements().stream())
        .filter(measurement -> measurement.name().equals(name))
        .toList();
  }

  Measurement figure(String name) {
    assertThat(all(name)).as(name + " among " + troubles()).hasSize(1);
    return all(name).get(0);
  }

  List<Reading> readings() {
    return cases.stream().flatMap(each -> each.readings().stream()).toList();
  }
}
