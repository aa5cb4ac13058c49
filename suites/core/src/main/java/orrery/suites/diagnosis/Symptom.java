package orrery.suites.diagnosis;

import java.util.List;
import java.util.function.Predicate;
import orrery.fixtures.fault.Suspect;

/**
 * A defect that checks show directly, such as a wrong length or a dead row.
 *
 * @param witnesses the failed cases that show it
 * @param spoils whether it accounts for another failed case, where no experiment can say
 * @param seeded the faults that together give an emulator the same defect; none if there are none
 */
record Symptom(
    String summary,
    String part,
    List<String> commands,
    List<CaseEvidence> witnesses,
    Predicate<CaseEvidence> spoils,
    List<Suspect> seeded) {}
