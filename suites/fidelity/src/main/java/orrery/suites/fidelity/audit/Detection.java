package orrery.suites.fidelity.audit;

import java.util.List;

/**
 * What the suites made of one fault with one set of senses.
 *
 * @param cases the cases that noticed it in that way
 */
public record Detection(Way way, List<String> cases) {
  /** How a fault shows, from the best way to the worst. */
  public enum Way {
    /** A case fails. */
    FAILED,
    /** The unit stops answering, so the run gives no verdict and passes nothing. */
    NO_VERDICT,
    /** No settled clause covers it, but another reading or figure is recorded, as a diff shows. */
    RECORDED,
    MISSED
  }

  public boolean isCaught() {
    return way != Way.MISSED;
  }
}
