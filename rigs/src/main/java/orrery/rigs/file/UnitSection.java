package orrery.rigs.file;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Wiring;

/** The {@code unit} of a rig file: what cannot be found out by asking it. */
final class UnitSection {
  // The address with every jumper out (LCD2041 User Manual 3.0, §2.2.4).
  private static final int JUMPER_BASE = 0x50;
  private static final Pattern JUMPER = Pattern.compile("j([0-3])");
  private final Optional<Profile> model;
  private final boolean rs232;
  private final boolean replies;
  private final Optional<Integer> jumpers;
  private final Optional<I2cAddress> address;
  private final OptionalInt lock;
  private final boolean factoryState;

  UnitSection(YamlField field, Path folder) {
    RigTerms.noneEmpty(
        field.only("model", "levels", "jumpers", "address", "lock", "factory-state", "replies"));
    model = field.get("model").as(name -> Profiles.load(name, folder));
    rs232 = field.get("levels").as(UnitSection::isRs232).orElse(false);
    replies = field.get("replies").as(UnitSection::replies).orElse(true);
    jumpers = readJumpers(field.get("jumpers"));
    needs(field.get("jumpers"), model, Trait.SPEED_JUMPERS, "jumpers J0 to J3");
    address = field.get("address").as(UnitSection::eightBit);
    int level = field.get("lock").integer(0, 255, -1);
    lock = level < 0 ? OptionalInt.empty() : OptionalInt.of(level);
    factoryState = field.get("factory-state").flag(false);
    Optional<I2cAddress> jumpered = jumperAddress(model);
    if (address.isPresent() && jumpered.isPresent() && !address.equals(jumpered)) {
      field.get("address").problem("the jumpers set another address, " + jumpered.get() + ".");
    }
  }

  /** Notes a part that the file's own model lacks. A file with no model may serve several. */
  static void needs(YamlField part, Optional<Profile> model, Trait trait, String what) {
    model
        .filter(each -> part.isPresent() && !each.has(trait))
        .ifPresent(each -> part.problem("the " + each.name() + " has no " + what + "."));
  }

  private static boolean isRs232(String text) {
    return switch (Spelling.keyword(text).replaceAll("[- ]", "")) {
      case "rs232" -> true;
      case "ttl" -> false;
      default ->
          throw new BadInput(Spelling.unknown(text, "a kind of levels", List.of("ttl", "rs232")));
    };
  }

  private static boolean replies(String text) {
    return switch (Spelling.keyword(text)) {
      case "none", "no", "never", "false", "off" -> false;
      case "yes", "true", "on" -> true;
      default ->
          throw new BadInput(
              Spelling.unknown(text, "a value of \"replies\"", List.of("none", "yes")));
    };
  }

  /** The jumpers that are in, as bits. */
  private static Optional<Integer> readJumpers(YamlField field) {
    int bits = 0;
    for (YamlField item : RigTerms.is(field, "none") ? List.<YamlField>of() : field.items()) {
      for (String word : item.text().strip().split("[ ,]+", -1)) {
        Matcher jumper = JUMPER.matcher(Spelling.keyword(word));
        if (jumper.matches()) {
          bits |= 1 << Integer.parseInt(jumper.group(1));
        } else {
          item.problem("\"" + word + "\" is not a jumper. List those that are in, like [J1, J2].");
        }
      }
    }
    return field.isPresent() ? Optional.of(bits) : Optional.empty();
  }

  private static I2cAddress eightBit(String text) {
    int value = Quantities.integer(text, 2, 0xFF);
    if (value % 2 == 1) {
      throw new BadInput(
          "I²C address 0x%02X is odd, so it is a read address. The manuals' 0x%02X is 0x%02X on Linux."
              .formatted(value, value - 1, value / 2));
    }
    return I2cAddress.ofEightBit(value);
  }

  Optional<Profile> model() {
    return model;
  }

  boolean isLockKnown() {
    return lock.isPresent() || factoryState;
  }

  /** The address that the file gives, outright or by jumpers. */
  Optional<I2cAddress> address(Optional<Profile> profile) {
    return address.or(() -> jumperAddress(profile));
  }

  /** The speed that the jumpers set: J2 and J1 are its code. */
  Optional<Integer> jumperBaud(Optional<Profile> profile) {
    return jumpersOn(profile)
        .flatMap(
            bits ->
                profile.stream()
                    .flatMap(each -> each.speeds().stream())
                    .filter(speed -> speed.code() == (bits >> 1 & 3))
                    .findFirst())
        .map(Speed::baud);
  }

  private Optional<I2cAddress> jumperAddress(Optional<Profile> profile) {
    return jumpersOn(profile).map(bits -> I2cAddress.ofEightBit(JUMPER_BASE + 2 * bits));
  }

  private Optional<Integer> jumpersOn(Optional<Profile> profile) {
    return jumpers.filter(bits -> profile.map(each -> each.has(Trait.SPEED_JUMPERS)).orElse(true));
  }

  /** A bare link's wiring, with what the file adds to it. */
  Wiring describe(Rig link, Optional<Profile> profile, Path file) {
    Wiring bare = link.wiring();
    boolean mute =
        rs232
            && link.link() instanceof SerialLink
            && profile.filter(each -> each.has(Trait.REPLIES_AT_TTL_ONLY)).isPresent();
    return bare.withUnit(
        replies && !mute,
        bare.address().or(() -> address(profile)),
        lock,
        factoryState,
        List.of("--rig", file.toString()));
  }
}
