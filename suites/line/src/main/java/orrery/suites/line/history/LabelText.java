package orrery.suites.line.history;

import orrery.fixtures.input.BadInput;

/** A user's short text, such as an id, a lot or a name, as the history takes it. */
public final class LabelText {
  private static final int LONGEST = 200;

  private LabelText() {}

  /** Text trimmed, or {@link BadInput} saying why it cannot be {@code what}. */
  public static String of(String what, String text) {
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
