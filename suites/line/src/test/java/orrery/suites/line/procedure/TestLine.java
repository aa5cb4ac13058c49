package orrery.suites.line.procedure;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profiles;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.History;
import orrery.suites.line.history.RunningAttempt;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.Plan;
import orrery.suites.line.rules.ScannedLabel;
import orrery.suites.run.Interruption;
import orrery.suites.session.SessionPolicy;

/** A line of one plan, to which a test brings emulated units on virtual time. */
final class TestLine implements AutoCloseable {
  static final String TYPE_ONLY = "scripts: cable.hil\nsteps: {cases: cable/type}\n";

  final History history;
  final LineProcedure procedure;
  final List<String> log = new CopyOnWriteArrayList<>();
  private final Plan plan;

  TestLine(Path home, String database, String model, String planText) throws IOException {
    Files.writeString(Files.createDirectories(home).resolve("plan.yaml"), planText);
    plan = Plan.load("plan.yaml", home, Profiles.load(model));
    history = new History(Database.named(database, home), home, log::add);
    history.check();
    procedure = new LineProcedure(history, SessionPolicy.standard().withHome(home), log::add);
    procedure.delivery().serve(plan.rules().onVerdict());
  }

  /** A unit and its rig, which stay the same from one attempt to the next. */
  record Bench(EmulatedRig unit, Rig rig) {
    int writes() {
      return (int) unit.emulator().memory().writes();
    }
  }

  Bench unit(String... faults) {
    EmulatedRig unit =
        EmulatedRig.of(plan.profile())
            .faults(Arrays.stream(faults).map(name -> Faults.named(plan.profile(), name)).toList());
    return new Bench(unit, unit.serial().bare());
  }

  AdmittedUnit admit(String label, String slot, String lot) throws UnitOnHold {
    Attempt.Origin origin = new Attempt.Origin("line", slot, "op", lot);
    return procedure.admit(ScannedLabel.read(label), origin, "port " + slot, plan, plan.rules());
  }

  Attempt test(String label, Bench bench) throws UnitOnHold {
    return test(admit(label, "A", "L1"), bench, false);
  }

  Attempt test(AdmittedUnit admitted, Bench bench, boolean confirmsId) {
    Acceptance.Watcher operator =
        new Acceptance.Watcher() {
          @Override
          public void starting(String id, int done, int total) {}

          @Override
          public boolean confirmsId(String doubt) {
            return confirmsId;
          }
        };
    return admitted.begin().run(bench::rig, operator, new Interruption()).attempt();
  }

  /** Stores a copy of an attempt as a computer whose clock is a day ahead would have made it. */
  void repeatADayAhead(Attempt made) {
    long us = made.startedUs() + TimeUnit.DAYS.toMicros(1);
    ObjectMapper json = new ObjectMapper();
    ObjectNode copy = json.<ObjectNode>valueToTree(made).put("id", Attempt.newId(us));
    copy.put("startedUs", us).withObjectProperty("origin").put("station", "ahead");
    Attempt ahead = json.convertValue(copy, Attempt.class);
    try (RunningAttempt running = history.local().begin(ahead, history.record(made), "", "")) {
      running.finish(ahead, history.record(made));
    }
    history.send();
  }

  @Override
  public void close() {
    procedure.close();
    history.close();
  }
}
