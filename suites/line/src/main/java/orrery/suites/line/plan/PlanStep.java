package orrery.suites.line.plan;

import java.util.List;
import java.util.Optional;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Case;

/**
 * Cases that stand or fall together.
 *
 * @param link the only link on which the step applies, if there is one
 * @param reject what an operator is told if it fails
 */
record PlanStep(List<Case> cases, Optional<LinkKind> link, List<Limit> limits, String reject) {
  enum LinkKind {
    SERIAL,
    I2C
  }

  boolean appliesTo(Rig rig) {
    LinkKind actual = rig.link() instanceof SerialLink ? LinkKind.SERIAL : LinkKind.I2C;
    return link.orElse(actual) == actual;
  }
}
