package orrery.suites.fidelity.audit;

import orrery.fixtures.emulator.Fault;

/**
 * One fault of one model, and what came of it.
 *
 * @param reachesCable whether it was seen to change a byte that comes back over a bare cable
 * @param excuse why no outside observer could tell it, or empty
 */
public record AuditedFault(
    String model,
    Fault fault,
    Detection allSenses,
    Detection repliesAlone,
    boolean reachesCable,
    String excuse) {
  /** Whether the suites miss something that they could have seen. */
  public boolean isGap() {
    return (!allSenses.isNoticed() && excuse.isEmpty())
        || (reachesCable && !repliesAlone.isNoticed());
  }
}
