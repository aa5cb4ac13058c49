package orrery.suites.unit;

import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;

/**
 * Modules that the maker sold later under the same names and type bytes. They answer FE 35 with 16
 * bytes of customer data, and have other speed codes.
 */
public final class LaterGeneration {
  /** How many bytes they answer FE 35 with. */
  public static final int MARK_LENGTH = 16;

  // The later GLK12232-25-SM's manual, §4.5.
  private static final String GRAPHIC_SPEEDS =
      """
      speeds:
        - {code: 0xCF, baud: 9600}
        - {code: 0x8A, baud: 14400}
        - {code: 0x67, baud: 19200}
        - {code: 0x44, baud: 28800}
        - {code: 0x33, baud: 38400}
        - {code: 0x22, baud: 57600}
        - {code: 0x19, baud: 76800}
        - {code: 0x10, baud: 115200}
      """;

  private LaterGeneration() {}

  /** The speed codes of a model's later generation. Character models have the LCD2041 2.1's. */
  public static List<Speed> speeds(Profile profile) {
    return profile.glass().graphic()
        ? profile.with(GRAPHIC_SPEEDS).speeds()
        : characterModel().speeds();
  }

  /** The built-in model that is itself of that generation: the one with customer data and locks. */
  public static Profile characterModel() {
    return Profiles.all().stream()
        .filter(model -> model.commands().has("read-customer-data"))
        .findFirst()
        .orElseThrow();
  }
}
