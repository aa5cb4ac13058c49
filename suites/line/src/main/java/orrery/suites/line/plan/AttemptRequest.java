package orrery.suites.line.plan;

import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;

/**
 * Which unit is to be tested, where and by whom. All of it is data, and none of it names a file.
 *
 * @param unit the id on its label
 */
public record AttemptRequest(
    String unit, Attempt.Origin origin, AttemptDetails.Reference reference) {
  /** For a production unit. */
  public AttemptRequest(String unit, Attempt.Origin origin) {
    this(unit, origin, AttemptDetails.Reference.NONE);
  }

  boolean isReference() {
    return reference != AttemptDetails.Reference.NONE;
  }
}
