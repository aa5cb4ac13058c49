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
    /** The unit fails, in a case or at first contact. */
    FAILED,
    /** The unit stops answering, so the run gives no verdict and passes nothing. */
    NO_VERDICT,
    /**
     * The unit passes, since no settled clause covers it; only a diff shows another reading or
     * figure.
     */
    RECORDED,
    MISSED
  }

  boolean isNoticed() {
    return way != Way.MISSED;
  }
}
