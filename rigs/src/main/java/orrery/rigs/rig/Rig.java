package orrery.rigs.rig;

import java.util.Map;
import java.util.Optional;

/**
 * An open rig, with one unit on it.
 *
 * @param release closes the link and all else that the rig holds
 */
public record Rig(
    Wiring wiring,
    Clock clock,
    Link link,
    Senses senses,
    Controls controls,
    Optional<Analyser> analyser,
    Runnable release)
    implements AutoCloseable {
  /** A rig with no logic analyser. */
  public Rig(
      Wiring wiring, Clock clock, Link link, Senses senses, Controls controls, Runnable release) {
    this(wiring, clock, link, senses, controls, Optional.empty(), release);
  }

  /** The same rig as a bare cable would be: no sense but its link, and no control but a swap. */
  public Rig bare() {
    Controls swap =
        new Controls(
            Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), controls.freshUnit());
    return new Rig(wiring, clock, link, Senses.NONE, swap, release);
  }

  /** The same rig, described otherwise. */
  public Rig withWiring(Wiring other) {
    return new Rig(other, clock, link, senses, controls, analyser, release);
  }

  @Override
  public void close() {
    release.run();
  }
}
