package orrery.rigs.served;

import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;

/** Something that a hand does to a module. It prints as it is typed. */
sealed interface BenchAction {
  void applyTo(Emulator unit);

  record Key(char code, boolean down) implements BenchAction {
    @Override
    public void applyTo(Emulator unit) {
      unit.key(code, down);
    }

    @Override
    public String toString() {
      return (down ? "press " : "release ") + code;
    }
  }

  record Power(boolean on) implements BenchAction {
    @Override
    public void applyTo(Emulator unit) {
      unit.power(on);
    }

    @Override
    public String toString() {
      return on ? "power on" : "power off";
    }
  }

  record Jumper(Trait kind, boolean in) implements BenchAction {
    /** Throws {@link BadInput} if the model has no such jumper. */
    static Jumper named(Profile profile, String name, boolean in) {
      List<Jumper> fitted =
          Stream.of(Trait.OVERRIDE_JUMPER, Trait.MEMORY_LOCK_JUMPER)
              .filter(profile::has)
              .map(kind -> new Jumper(kind, in))
              .toList();
      for (Jumper jumper : fitted) {
        if (jumper.name().equals(Spelling.keyword(name.strip()))) {
          return jumper;
        }
      }
      throw new BadInput(
          fitted.isEmpty()
              ? "The " + profile.name() + " has no jumper that can be moved while it runs."
              : Spelling.unknown(
                  name,
                  "a jumper of the " + profile.name(),
                  fitted.stream().map(Jumper::name).toList()));
    }

    String name() {
      return Spelling.of(kind).replace("-jumper", "");
    }

    @Override
    public void applyTo(Emulator unit) {
      if (kind == Trait.OVERRIDE_JUMPER) {
        unit.override(in);
      } else {
        unit.memoryLock(in);
      }
    }

    @Override
    public String toString() {
      return "jumper " + name() + (in ? " in" : " out");
    }
  }
}
