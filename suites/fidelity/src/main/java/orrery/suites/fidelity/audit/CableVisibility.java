package orrery.suites.fidelity.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorCable;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.suites.bench.RandomArguments;

/**
 * Finds out, without the suites, whether a fault can change a byte on the cable: a sound unit and a
 * faulty one get the same seeded commands, and then every query.
 */
final class CableVisibility {
  private static final int STREAMS = 60;
  private static final int COMMANDS = 4;

  private CableVisibility() {}

  static boolean showsOnTheCable(Profile profile, Fault fault) {
    Random random = new Random(fault.name().hashCode());
    List<Command> commands =
        profile.commands().all().stream()
            .filter(c -> c.hazard() != Hazard.FORBIDDEN && !c.upload())
            .toList();
    for (int i = 0; i < STREAMS; i++) {
      List<Bytes> stream = new ArrayList<>();
      for (int n = 0; n < COMMANDS; n++) {
        Command other = commands.get(random.nextInt(commands.size()));
        Command command = n % 2 == 0 ? other : fault.command().orElse(other);
        stream.add(command.with(RandomArguments.of(command, profile, random)));
        stream.add(profile.commands().bytes("read-type"));
      }
      commands.stream()
          .filter(c -> c.reply() > 0 && c.length() == 0)
          .forEach(c -> stream.add(c.with()));
      if (!heard(profile, List.of(), stream).equals(heard(profile, List.of(fault), stream))) {
        return true;
      }
    }
    return false;
  }

  private static List<Integer> heard(Profile profile, List<Fault> faults, List<Bytes> stream) {
    Emulator unit = Emulator.builder(profile).faults(faults).build();
    for (Bytes bytes : stream) {
      unit.cable().write(bytes);
      unit.settle();
    }
    return unit.cable().take().stream().map(EmulatorCable.Heard::value).toList();
  }
}
