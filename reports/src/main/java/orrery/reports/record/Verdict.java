package orrery.reports.record;

import orrery.fixtures.input.Spelling;

/** What a case or a check came to. */
public enum Verdict {
  /** Every check was observed and held. */
  PASS,
  /** An observed check did not hold. */
  FAIL,
  /** Nothing failed, but the rig lacks a sense that a check needs. */
  UNOBSERVED,
  /** An open question or a measurement with no limit: kept and compared, not judged. */
  RECORDED,
  /** Not sent: the rig lacks a control, or the hazard is not allowed. */
  SKIPPED,
  /** The rig failed; it says nothing about the module. */
  ERROR;

  @Override
  public String toString() {
    return Spelling.of(this);
  }
}
