package orrery.suites.line.history;

/** What the line does with a unit. */
public enum Outcome {
  ACCEPT(0),
  REJECT(1),
  /** No verdict on the unit: the rig failed, or a required check was not observed. */
  RETEST(3);

  private final int status;

  Outcome(int status) {
    this.status = status;
  }

  /** The exit status that stands for it. */
  public int status() {
    return status;
  }
}
