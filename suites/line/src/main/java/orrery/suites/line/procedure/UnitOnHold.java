package orrery.suites.line.procedure;

/** A unit may not be tested until someone records a disposition. */
public final class UnitOnHold extends Exception {
  private static final long serialVersionUID = 1L;

  private final String unit;

  UnitOnHold(String unit, String why) {
    super(why);
    this.unit = unit;
  }

  public String unit() {
    return unit;
  }
}
