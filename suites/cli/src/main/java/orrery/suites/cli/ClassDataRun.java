package orrery.suites.cli;

import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profiles;
import orrery.rigs.host.ConsoleWriter;
import orrery.rigs.host.OrreryHome;
import orrery.rigs.pty.PtyModule;

/**
 * Does the two everyday jobs once, on emulators, so that the launcher can keep their classes in a
 * class data archive. It writes only under {@code ORRERY_HOME}.
 */
final class ClassDataRun {
  private ClassDataRun() {}

  public static void main(String[] args) {
    String model = Profiles.ids().get(0);
    execute("run", "--model", model, "--out", OrreryHome.folder().resolve("run").toString());
    // Without pseudo-terminals this fails, and the archive holds the run's classes alone.
    try (PtyModule unit = PtyModule.serve(Emulator.of(Profiles.load(model)))) {
      String port = unit.path().toString();
      execute("accept", "--model", model, "--port", port, "--plan", "cable", "--unit", "1");
    }
  }

  private static void execute(String... words) {
    Orrery.execute(ConsoleWriter.err(), ConsoleWriter.err(), words);
  }
}
