package orrery.reports.record;

import orrery.fixtures.input.Spelling;

/**
 * Something that was seen outside any case's own steps: while the unit was greeted or put back.
 *
 * @param text one or two sentences for the person at the bench
 */
public record UnitFinding(Kind kind, String text) {
  /** What was seen. */
  public enum Kind {
    /** It came at another speed than the rig's. {@link Unit.RigFacts#baud} is that speed. */
    OTHER_SPEED,
    /** It came with a data lock set, or behaves as if it had. */
    ARRIVED_LOCKED,
    /** Its first answer was missing or wrong, as a command left half sent would also make it. */
    BAD_FIRST_ANSWER,
    /** It lost or spoiled an answer although it was known to be in step. */
    LOST_ANSWER,
    /** It lost bytes at the manual's I²C gaps. */
    SLOW_I2C,
    /** An earlier run had left it changed, and it was put back first. */
    EARLIER_ATTEMPT_RESTORED,
    /** The manual's command did not put it back, but a second try or another way did. */
    RESTORE_WORKED_ROUND,
    /** A speed code that was sent outside any case led to the wrong speed. */
    WRONG_SPEED,
    /** It is still changed. */
    NOT_RESTORED,
    /** It stopped answering on a link that still works. A loose cable looks the same. */
    SILENT;

    @Override
    public String toString() {
      return Spelling.of(this);
    }
  }

  /** Whether the unit itself is at fault, so that the run has failed whatever its cases say. */
  public boolean failsTheUnit() {
    return kind == Kind.LOST_ANSWER
        || kind == Kind.RESTORE_WORKED_ROUND
        || kind == Kind.WRONG_SPEED;
  }
}
