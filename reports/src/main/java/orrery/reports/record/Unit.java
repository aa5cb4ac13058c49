package orrery.reports.record;

import java.util.List;
import java.util.Map;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.glass.Glass;

/**
 * A unit in a run, the rig that it was on, and the manual that it was held to.
 *
 * @param type its answer to the type query in hex, like {@code 05}; empty if it cannot answer
 * @param version its answer to the version query, likewise
 * @param serialNumber its serial number or customer data, likewise
 * @param mismatch how its answers disagree with the model that was named, or empty
 * @param memoryWrites how many commands that write non-volatile memory the run sent it
 * @param assumptions the emulator's figures that no manual states, by profile key
 * @param clauses the manual's whole clause list, so that coverage needs nothing but the record
 * @param findings what was seen of it outside any case, while it was greeted or put back
 * @param deviation the reason why its mismatch is accepted as a known deviation, or empty
 */
public record Unit(
    String model,
    String manual,
    Glass glass,
    RigFacts rig,
    String type,
    String version,
    String serialNumber,
    String mismatch,
    int memoryWrites,
    Map<String, String> assumptions,
    List<Clause> clauses,
    List<UnitFinding> findings,
    String deviation) {

  public Unit withDeviation(String why) {
    return new Unit(
        model,
        manual,
        glass,
        rig,
        type,
        version,
        serialNumber,
        mismatch,
        memoryWrites,
        assumptions,
        clauses,
        findings,
        why);
  }

  /** Those of its clauses that have these ids, in the manual's order. */
  public List<Clause> cited(List<String> ids) {
    return clauses.stream().filter(clause -> ids.contains(clause.id())).toList();
  }

  /** Whether it fails whatever its cases came to. */
  public boolean failsOutsideCases() {
    return (!mismatch.isEmpty() && deviation.isEmpty())
        || findings.stream().anyMatch(UnitFinding::failsTheUnit);
  }

  /**
   * A rig, as the record keeps it.
   *
   * @param real false for an emulator in process
   * @param baud the first speed, or 0 on I²C
   */
  public record RigFacts(
      String kind,
      String place,
      String adapter,
      boolean real,
      int baud,
      List<Sense> senses,
      List<String> controls) {}
}
