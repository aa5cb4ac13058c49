package orrery.rigs.emulated;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.Link;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.Switch;
import orrery.rigs.rig.Wiring;

/** Opens rigs that have every sense and control of their model, around an emulator in process. */
public final class EmulatedRig {
  /** Which kind of I²C master the rig behaves like. */
  public enum Mode {
    KERNEL,
    BIT_BANGED
  }

  private final Emulator.Builder units;
  private long jitterSeed;
  private Duration jitter = Duration.ZERO;
  private long unitSeed;
  private @Nullable VirtualClock latest;

  private EmulatedRig(Emulator.Builder units) {
    this.units = units;
  }

  public static EmulatedRig of(Profile profile) {
    return of(Emulator.builder(profile));
  }

  /** A rig for the units that this builder makes. The rig seeds each of them. */
  public static EmulatedRig of(Emulator.Builder units) {
    return new EmulatedRig(units);
  }

  public EmulatedRig faults(List<Fault> faults) {
    units.faults(faults);
    return this;
  }

  /** Makes the host wake and read late: by this much at the median, with a heavy tail. */
  public EmulatedRig jitter(long seed, Duration typical) {
    jitterSeed = seed;
    jitter = typical;
    return this;
  }

  /** As {@link Emulator.Builder#replyNoise}. */
  public EmulatedRig replyNoise(long seed, double fraction) {
    unitSeed = seed;
    units.replyNoise(fraction);
    return this;
  }

  /** As {@link Emulator.Builder#softBand}. */
  public EmulatedRig softBand(long seed, double fraction) {
    unitSeed = seed;
    units.softBand(fraction);
    return this;
  }

  public Rig serial() {
    Supplier<Emulator> factory = factory();
    VirtualClock clock = new VirtualClock(factory.get(), jitterSeed, jitter);
    VirtualSerial link = new VirtualSerial(clock);
    return open("emulator", clock, link, factory, link::forget);
  }

  public Rig i2c(Mode mode) {
    Supplier<Emulator> factory = factory();
    VirtualClock clock = new VirtualClock(factory.get(), jitterSeed, jitter);
    VirtualI2c link = new VirtualI2c(clock, mode == Mode.BIT_BANGED);
    return open("emulator-i2c", clock, link, factory, link::reconnect);
  }

  /** The unit that is now on the rig that was opened last. */
  public Emulator emulator() {
    if (latest == null) {
      throw new IllegalStateException("Open the rig first, with serial() or i2c().");
    }
    return latest.unit();
  }

  private Supplier<Emulator> factory() {
    SplittableRandom seeds = new SplittableRandom(unitSeed);
    return () -> units.seed(seeds.nextLong()).build();
  }

  private Rig open(
      String kind, VirtualClock clock, Link link, Supplier<Emulator> factory, Runnable swapped) {
    latest = clock;
    Emulator first = clock.unit();
    Wiring wiring =
        new Wiring(
            kind,
            "the emulated rig",
            "",
            false,
            first.canReply(),
            Optional.of(first.address()),
            OptionalInt.of(first.lock()),
            first.memory().cells().isEmpty(),
            List.of());
    Runnable freshUnit =
        () -> {
          clock.swap(factory.get());
          swapped.run();
        };
    return new Rig(wiring, clock, link, senses(clock), controls(clock, freshUnit), () -> {});
  }

  private static Senses senses(VirtualClock clock) {
    int gpos = clock.unit().profile().gpos();
    GpoSense gpo =
        number ->
            number >= 1 && number <= gpos
                ? Optional.of(clock.unit().gpo(number))
                : Optional.empty();
    BacklightSense backlight =
        new BacklightSense() {
          @Override
          public Optional<Boolean> isOn() {
            return Optional.of(clock.unit().backlight());
          }

          @Override
          public OptionalInt brightness() {
            return OptionalInt.of(clock.unit().brightness());
          }
        };
    ScreenSense screen = expected -> new ScreenSense.Seen(clock.unit().screen(), Bytes.EMPTY);
    return new Senses(Optional.of(gpo), Optional.of(backlight), Optional.of(screen));
  }

  private static Controls controls(VirtualClock clock, Runnable freshUnit) {
    Profile profile = clock.unit().profile();
    Map<Character, Switch> keys = new TreeMap<>();
    for (int i = 0; i < profile.keys().length(); i++) {
      char key = profile.keys().charAt(i);
      keys.put(key, down -> clock.unit().key(key, down));
    }
    return new Controls(
        Optional.of(on -> clock.unit().power(on)),
        fitted(profile, Trait.OVERRIDE_JUMPER, in -> clock.unit().override(in)),
        fitted(profile, Trait.MEMORY_LOCK_JUMPER, in -> clock.unit().memoryLock(in)),
        Collections.unmodifiableMap(keys),
        Optional.of(freshUnit));
  }

  private static Optional<Switch> fitted(Profile profile, Trait trait, Switch jumper) {
    return profile.has(trait) ? Optional.of(jumper) : Optional.empty();
  }
}
