package orrery.rigs.rig;

/** The rig failed, which says nothing about the module. Commands exit with status 3. */
public class RigFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message says what happened and what to check. */
  public RigFailure(String message) {
    super(message);
  }

  public RigFailure(String message, Throwable cause) {
    super(message, cause);
  }
}
