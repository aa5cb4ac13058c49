package orrery.suites.measure.overrun;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Parameter;
import orrery.suites.bench.SafeBytes;

/**
 * Something to send over and over to back a unit's buffer up. No part of it is a harmful opcode.
 *
 * @param replies how many bytes the unit answers each one with
 */
public record Load(String name, Bytes bytes, int replies) {
  public static final Load TEXT = new Load("text", Bytes.text("."), 0);

  /** Text, the queries, and the commands that the profile takes for slow. All are then timed. */
  public static List<Load> candidates(Profile profile) {
    List<Load> loads = new ArrayList<>(List.of(TEXT));
    for (Command command : profile.commands().all()) {
      // A command that does most with each parameter at its greatest, such as a rectangle, starts
      // at one corner and ends at the other.
      int[] arguments =
          command.parameters().stream()
              .flatMapToInt(p -> IntStream.range(0, p.length()).map(i -> widest(p)))
              .toArray();
      Bytes bytes = Bytes.of(Command.PREFIX, command.opcode()).plus(Bytes.of(arguments));
      // The version marks the end of a burst, so it cannot be what the burst is made of.
      boolean query = command.name().startsWith("read-") && !command.name().equals("read-version");
      if ((query || (command.reply() == 0 && !command.time().isZero()))
          && command.undo().isEmpty()
          && SafeBytes.harmless(bytes, profile.commands())) {
        loads.add(new Load(command.name(), bytes, command.reply()));
      }
    }
    return loads;
  }

  /** One of each candidate, for a case's hazard. */
  public static Bytes all(Profile profile) {
    return Bytes.join(candidates(profile).stream().map(Load::bytes).toList());
  }

  public int size() {
    return bytes.size();
  }

  /** Exactly so many bytes: as many of these as fit, and then filler. */
  public Bytes fill(int length) {
    return bytes.repeat(length / size()).plus(SafeBytes.filler(length % size()));
  }

  private static int widest(Parameter parameter) {
    return parameter.name().endsWith("2") ? parameter.max() : parameter.min();
  }
}
