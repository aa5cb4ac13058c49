package orrery.suites.line.plan;

import orrery.fixtures.input.BadInput;
import orrery.suites.line.history.Attempt;

/**
 * Which unit is to be tested, where and by whom. All of it is data, and none of it names a file.
 *
 * @param unit the id on its label
 */
public record AttemptRequest(String unit, Attempt.Origin origin) {
  private static final int LONGEST = 200;

  /** Trims each part. Throws {@link BadInput} for an empty id, or text that no label could hold. */
  public AttemptRequest {
    unit = label("unit's id", unit);
    if (unit.isEmpty()) {
      throw new BadInput("The unit's id is empty. Scan or type its label.");
    }
    origin =
        new Attempt.Origin(
            label("station's name", origin.station()),
            label("slot's name", origin.slot()),
            label("operator's name", origin.operator()),
            label("lot", origin.lot()));
  }

  /** Text trimmed, or {@link BadInput} saying why it cannot be {@code what}. */
  public static String label(String what, String text) {
    String label = text.strip();
    if (label.length() > LONGEST) {
      throw new BadInput("The " + what + " is longer than " + LONGEST + " characters.");
    }
    if (label.matches("(?s).*[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}].*")) {
      throw new BadInput("The " + what + " holds a control character or a line break.");
    }
    return label;
  }
}
