package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Need;

/** Reads a {@code needs} line. */
final class NeedsParser {
  private static final int LARGEST = 1000;

  private NeedsParser() {}

  /** What the line asks of a rig, and a {@link Need.Unmet} for what the profile lacks. */
  static List<Need> read(LineWords words, Profile profile) {
    List<Need> needs = new ArrayList<>();
    do {
      need(words, profile).ifPresent(needs::add);
    } while (words.hasNext());
    return needs;
  }

  private static Optional<Need> need(LineWords words, Profile profile) {
    String word =
        words.oneOf(
            "a need",
            "serial",
            "i2c",
            "timed-keys",
            "factory-state",
            "columns",
            "rows",
            "width",
            "height",
            "gpos");
    return switch (word) {
      case "serial" -> Optional.of(Need.Plain.SERIAL);
      case "i2c" -> Optional.of(Need.Plain.I2C);
      case "timed-keys" -> Optional.of(Need.Plain.TIMED_KEYS);
      case "factory-state" -> Optional.of(Need.Plain.FACTORY_STATE);
      case "columns" -> atLeast(words, profile.glass().columns(), "column", "columns");
      case "rows" -> atLeast(words, profile.glass().rows(), "row", "rows");
      case "width" -> atLeast(words, profile.glass().width(), "dot across", "dots across");
      case "height" -> atLeast(words, profile.glass().height(), "dot down", "dots down");
      default -> atLeast(words, profile.gpos(), "GPO", "GPOs");
    };
  }

  private static Optional<Need> atLeast(LineWords words, int has, String one, String several) {
    int wanted = words.integer("a count of " + several, 1, LARGEST);
    return has >= wanted
        ? Optional.empty()
        : Optional.of(
            new Need.Unmet(
                "it needs %s %s, and the unit has %s"
                    .formatted(wanted, wanted == 1 ? one : several, has)));
  }
}
