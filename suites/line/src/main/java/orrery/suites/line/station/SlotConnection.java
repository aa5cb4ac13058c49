package orrery.suites.line.station;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.file.RigFile;
import orrery.rigs.i2c.BusAddress;
import orrery.rigs.i2c.I2cRig;
import orrery.rigs.person.Person;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;
import orrery.rigs.serial.PortNames;
import orrery.rigs.serial.SerialRig;

/**
 * How a slot reaches its unit.
 *
 * @param words for the page, such as the port's name
 * @param wiring from {@link SlotWiring}
 * @param place what no two slots may share, or empty
 * @param model the model that a rig file names
 * @param fit checks the hookup against a model, and gives the way to open its rig
 */
record SlotConnection(
    String words,
    String wiring,
    String place,
    Optional<Profile> model,
    Function<Profile, Function<Operator, Rig>> fit) {
  private static final String SOUND = "sound";

  private enum Watcher {
    PERSON
  }

  static SlotConnection port(String name, OptionalInt baud) {
    String port = PortNames.check(name);
    return new SlotConnection(
        port,
        SlotWiring.port(name),
        PortNames.device(port),
        Optional.empty(),
        profile -> operator -> SerialRig.open(port, baud.orElse(profile.baud())));
  }

  static SlotConnection i2c(String busAndAddress) {
    if (BusAddress.parse(busAndAddress).address().isEmpty()) {
      throw new BadInput("\"" + busAndAddress + "\" lacks an address. Write it like 1:0x28.");
    }
    return new SlotConnection(
        "I²C " + busAndAddress,
        SlotWiring.i2c(busAndAddress),
        BusAddress.parse(busAndAddress).toString(),
        Optional.empty(),
        profile -> operator -> I2cRig.open(busAndAddress));
  }

  static SlotConnection file(Path path) {
    RigFile file = RigFile.read(path);
    return new SlotConnection(
        path.normalize().toString(),
        SlotWiring.rig(path),
        path.toAbsolutePath().normalize().toString(),
        file.model(),
        profile -> operator -> file.open(profile, operator));
  }

  /** Reads a station file's slot, which names exactly one kind of rig. */
  static SlotConnection read(YamlField slot, Path folder) {
    onlyWith(slot, "baud", "port");
    onlyWith(slot, "screen", "emulated");
    if (slot.get("port").isPresent()) {
      OptionalInt baud =
          slot.get("baud").as(Quantities::baud).map(OptionalInt::of).orElse(OptionalInt.empty());
      return port(slot.get("port").text(), baud);
    }
    if (slot.get("i2c").isPresent()) {
      return i2c(slot.get("i2c").text());
    }
    if (slot.get("rig").isPresent()) {
      return file(folder.resolve(slot.get("rig").text()));
    }
    return emulated(
        slot.get("emulated").items().stream().map(YamlField::text).toList(),
        slot.get("screen").choice(Watcher.class).isPresent());
  }

  private static void onlyWith(YamlField slot, String key, String rig) {
    if (slot.get(key).isPresent() && !slot.get(rig).isPresent()) {
      slot.get(key).problem("\"" + key + "\" goes with \"" + rig + "\". For more, use a rig file.");
    }
  }

  private static SlotConnection emulated(List<String> names, boolean watched) {
    String words = "emulated: " + String.join(", ", names);
    return new SlotConnection(
        words,
        words,
        "",
        Optional.empty(),
        profile -> {
          List<Fault> faults =
              names.stream()
                  .filter(name -> !Spelling.keyword(name).equals(SOUND))
                  .map(name -> Faults.named(profile, name))
                  .toList();
          return operator -> {
            // Each scan is another unit, and no two are quite alike.
            long seed = ThreadLocalRandom.current().nextLong();
            EmulatedRig rigs = EmulatedRig.of(profile).faults(faults).replyNoise(seed, 0.2);
            Rig rig = rigs.serial();
            return watched ? watched(rig, rigs, operator) : rig;
          };
        });
  }

  /** The operator judges the screen, and is shown the emulated glass for want of a real one. */
  private static Rig watched(Rig rig, EmulatedRig rigs, Operator operator) {
    Operator atTheGlass =
        operator instanceof SlotPrompts page
            ? page.beside(() -> Optional.of(rigs.emulator().screen()))
            : operator;
    ScreenSense eyes = new Person(atTheGlass).screen(rigs.emulator().profile().glass());
    Senses senses = new Senses(rig.senses().gpo(), rig.senses().backlight(), Optional.of(eyes));
    return new Rig(
        rig.wiring(),
        rig.clock(),
        rig.link(),
        senses,
        rig.controls(),
        rig.analyser(),
        rig.release());
  }
}
