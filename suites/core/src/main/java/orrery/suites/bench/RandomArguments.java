package orrery.suites.bench;

import java.util.Random;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Parameter;
import orrery.fixtures.protocol.Setting;

/** Seeded arguments that a command allows, with the ends of each range favoured. */
public final class RandomArguments {
  private static final int SMALL = 4;

  private RandomArguments() {}

  public static Bytes of(Command command, Profile profile, Random random) {
    if (command.changes(Setting.SPEED) && command.length() == 1) {
      return Bytes.of(profile.speeds().get(random.nextInt(profile.speeds().size())).code());
    }
    IntStream.Builder values = IntStream.builder();
    for (Parameter parameter : command.parameters()) {
      for (int i = 0; i < parameter.length() && !parameter.isFixed(); i++) {
        values.add(
            parameter.length() > 1 ? anywhere(parameter, random) : favoured(parameter, random));
      }
    }
    return Bytes.of(values.build().toArray());
  }

  private static int favoured(Parameter parameter, Random random) {
    int near = random.nextInt(Math.min(SMALL, parameter.max() - parameter.min() + 1));
    return switch (random.nextInt(8)) {
      case 0 -> parameter.min();
      case 1, 2, 3 -> parameter.min() + near;
      case 4 -> parameter.max() - near;
      default -> anywhere(parameter, random);
    };
  }

  private static int anywhere(Parameter parameter, Random random) {
    return parameter.min() + random.nextInt(parameter.max() - parameter.min() + 1);
  }
}
