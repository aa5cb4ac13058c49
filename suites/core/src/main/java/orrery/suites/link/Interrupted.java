package orrery.suites.link;

/** Thrown inside a case when the run has been told to stop, so that the unit is restored next. */
public final class Interrupted extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Interrupted() {
    super("The run was interrupted.");
  }
}
