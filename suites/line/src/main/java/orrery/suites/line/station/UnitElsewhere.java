package orrery.suites.line.station;

/** An id was scanned for one slot while its unit may still be in another. */
final class UnitElsewhere extends Exception {
  private static final long serialVersionUID = 1L;

  private final String unit;
  private final String slot;

  UnitElsewhere(String unit, String slot) {
    super(unit + " was last in slot " + slot + ". Test it there, or confirm that it has moved.");
    this.unit = unit;
    this.slot = slot;
  }

  String unit() {
    return unit;
  }

  String slot() {
    return slot;
  }
}
