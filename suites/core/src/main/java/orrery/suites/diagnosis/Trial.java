package orrery.suites.diagnosis;

import java.util.List;
import java.util.stream.Stream;
import orrery.fixtures.fault.Suspect;

/**
 * What came of giving some faults to a copy of the unit, beyond those that it had already.
 *
 * @param alike the failed cases that it now fails just as the unit did
 * @param otherwise the failed cases that it now fails in another way
 */
record Trial(List<Suspect> faults, List<CaseEvidence> alike, List<CaseEvidence> otherwise) {
  /** Whether it mostly does what the unit did. Few units are the emulator in every other detail. */
  boolean reproduces() {
    return !alike.isEmpty() && alike.size() >= 2 * otherwise.size();
  }

  Trial plus(Trial more) {
    return new Trial(
        faults,
        Stream.concat(alike.stream(), more.alike.stream()).toList(),
        Stream.concat(otherwise.stream(), more.otherwise.stream()).toList());
  }

  int score() {
    return alike.size() - otherwise.size();
  }
}
