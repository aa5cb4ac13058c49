package orrery.suites.diagnosis;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.protocol.Command;

/**
 * A defect that checks show directly, such as a wrong length or a dead row.
 *
 * @param witnesses the failed cases that show it
 * @param spoils whether it accounts for another failed case, where no experiment can say
 * @param seeded the faults that together give an emulator the same defect; none if there are none
 * @param misframed the command whose length is wrong, which can upset whatever is sent after it
 */
record Symptom(
    String summary,
    String part,
    List<String> commands,
    List<CaseEvidence> witnesses,
    Predicate<CaseEvidence> spoils,
    List<Suspect> seeded,
    Optional<Command> misframed) {

  Symptom(
      String summary,
      String part,
      List<String> commands,
      List<CaseEvidence> witnesses,
      Predicate<CaseEvidence> spoils,
      List<Suspect> seeded) {
    this(summary, part, commands, witnesses, spoils, seeded, Optional.empty());
  }

  /** The same symptom, with more said of it. */
  Symptom with(String more) {
    return new Symptom(summary + more, part, commands, witnesses, spoils, seeded, misframed);
  }
}
