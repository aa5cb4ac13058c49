package orrery.reports.record;

import java.util.List;
import orrery.fixtures.input.Spelling;

/**
 * One reason why cases failed on a unit. Each failed case stands under exactly one cause.
 *
 * @param summary a sentence without its full stop, such as {@code set-cursor takes 3 bytes, not 2}
 * @param commands the commands at fault, by their names in the profile; none if a part is
 * @param cases the ids of the failed cases, with the clearest example first
 * @param part the part of the unit at fault, such as {@code glass} or {@code GPO 2}, or empty
 * @param fault the emulator's fault that reproduces it, as {@code --fault} takes it, or empty
 */
public record Cause(
    String summary,
    List<String> commands,
    List<String> cases,
    String model,
    String part,
    Basis basis,
    String fault) {

  /** How a cause is known. */
  public enum Basis {
    /** The checks show it directly, as they do a wrong length or a dead row. */
    OBSERVED,
    /** An emulator with one fault did what the unit did, in failed and passed cases alike. */
    REPRODUCED,
    /** The failures share something that the passes lack, and no more is known. */
    GUESSED;

    @Override
    public String toString() {
      return Spelling.of(this);
    }
  }
}
