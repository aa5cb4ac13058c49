package orrery.rigs.served;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;

/**
 * What to emulate, and the files that go with it.
 *
 * @param jumpers the names of those that are in; none leaves them as the factory does
 * @param quiet whether to print warnings alone
 */
public record EmulationSettings(
    Profile profile,
    List<Fault> faults,
    List<String> jumpers,
    boolean rs232Levels,
    Path link,
    Optional<Path> screenFile,
    Optional<Path> state,
    Optional<Path> recording,
    boolean quiet) {
  private static final List<String> SPEED_JUMPERS = List.of("j0", "j1", "j2", "j3");

  /** Throws {@link BadInput} if two of the paths are the same. */
  public EmulationSettings {
    Set<Path> seen = new HashSet<>();
    for (Optional<Path> path : List.of(Optional.of(link), screenFile, state, recording)) {
      if (path.isPresent() && !seen.add(path.get().toAbsolutePath().normalize())) {
        throw new BadInput(path.get() + " is named twice. Give each option a path of its own.");
      }
    }
  }

  /** The unit that these settings describe, powered and listening. */
  Emulator build(Emulator.Builder unit) {
    unit.faults(faults);
    if (rs232Levels) {
      unit.rs232Levels();
    }
    List<BenchAction> moves = new ArrayList<>();
    List<Integer> speedBits = new ArrayList<>();
    for (String name : jumpers) {
      String word = Spelling.keyword(name.strip());
      if (profile.has(Trait.SPEED_JUMPERS)
          && (word.equals("none") || SPEED_JUMPERS.contains(word))) {
        speedBits.add(word.equals("none") ? 0 : 1 << SPEED_JUMPERS.indexOf(word));
      } else if (profile.has(Trait.SPEED_JUMPERS)) {
        throw new BadInput(
            Spelling.unknown(
                name,
                "a jumper of the " + profile.name(),
                List.of("J0", "J1", "J2", "J3", "none")));
      } else {
        moves.add(BenchAction.Jumper.named(profile, name, true));
      }
    }
    speedBits.stream().reduce((some, more) -> some | more).ifPresent(unit::jumpers);
    Emulator emulator = unit.build();
    if (!moves.isEmpty()) {
      emulator.power(false);
      moves.forEach(move -> move.applyTo(emulator));
      emulator.power(true);
      emulator.settle();
    }
    return emulator;
  }
}
