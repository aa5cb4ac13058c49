package orrery.reports.record;

/**
 * Which reading of an open clause a unit follows.
 *
 * @param taken the reading's name, or {@link #NEITHER}
 */
public record Reading(String clause, String taken) {
  /** The unit did something that no named reading describes. */
  public static final String NEITHER = "neither";
}
