package orrery.suites.cli;

import java.io.PrintWriter;
import orrery.fixtures.input.BadInput;
import orrery.suites.font.FontLearning;
import orrery.suites.run.ConnectedUnit;
import orrery.suites.run.RigChoice;
import orrery.suites.session.SessionPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code orrery learn-font}. */
@Command(
    name = "learn-font",
    description =
        "Reads a known-good unit's font through the rig's camera, and prints it as a profile.",
    footer = {"%nExample:", "  orrery learn-font --rig bench.yaml > our-lcd2041.yaml"})
final class LearnFontCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private RigOptions rig;

  @Override
  public void run() {
    RigChoice choice = rig.choice();
    if (choice.isEmulator()) {
      throw new BadInput(
          "A font is learned from a real unit. Give --rig and a rig file that has a camera.");
    }
    PrintWriter err = spec.commandLine().getErr();
    try (ConnectedUnit unit =
        ConnectedUnit.open(choice, SessionPolicy.standard(), RigOptions.operator(err))) {
      unit.told().forEach(err::println);
      spec.commandLine().getOut().print(FontLearning.learn(unit.rig(), unit.profile()));
    }
  }
}
