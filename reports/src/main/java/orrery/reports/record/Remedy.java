package orrery.reports.record;

import java.util.Arrays;
import java.util.Optional;

/**
 * What would settle a check that a rig has the sense for and still could not observe. It ends the
 * check's hint, so that a summary can be made from the record alone.
 */
public enum Remedy {
  LEARN_FONT(
      "If the unit has a font of its own, run orrery learn-font",
      "teach Orrery the unit's font with orrery learn-font: its dots were clear, but some"
          + " characters have unknown shapes (docs/camera.md)"),
  CLEARER_VIEW(
      "Check the focus and the light",
      "improve the rig's view of the screen: some dots could not be made out (docs/camera.md)"),
  SCREEN_AS_DOTS(
      "Hand it over as dots", "hand the screen over as dots, not as text (docs/screen-files.md)");

  private final String inHint;
  private final String forRun;

  Remedy(String inHint, String forRun) {
    this.inHint = inHint;
    this.forRun = forRun;
  }

  /** The remedy that a check's hint ends with. */
  public static Optional<Remedy> of(Check check) {
    return Arrays.stream(values()).filter(each -> check.hint().endsWith(each.inHint)).findFirst();
  }

  /** A hint that gives a cause, and then this remedy. */
  public String after(String cause) {
    return cause + ". " + inHint;
  }

  /** The advice for a whole run, as it follows "To test more,". */
  public String forRun() {
    return forRun;
  }
}
