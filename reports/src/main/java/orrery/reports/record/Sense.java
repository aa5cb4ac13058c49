package orrery.reports.record;

import orrery.fixtures.input.Spelling;

/** The ways in which a module can be observed. */
public enum Sense {
  REPLY,
  ACK,
  GPO,
  BACKLIGHT,
  SCREEN;

  @Override
  public String toString() {
    return Spelling.of(this);
  }
}
