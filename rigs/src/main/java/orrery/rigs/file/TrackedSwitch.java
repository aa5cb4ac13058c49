package orrery.rigs.file;

import java.time.Duration;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.Switch;

/** A control that moves only when it is not yet in position, and is left at rest. */
final class TrackedSwitch implements Switch {
  private final Switch raw;
  private final Clock clock;
  private final Duration settle;
  private final boolean keepsTime;
  private boolean position;
  private boolean sure = true;

  private TrackedSwitch(Switch raw, Clock clock, Duration settle, boolean keepsTime, boolean rest) {
    this.raw = raw;
    this.clock = clock;
    this.settle = settle;
    this.keepsTime = keepsTime;
    this.position = rest;
  }

  /** Wraps a switch that is at rest now. */
  static Switch of(
      RigResources fitting, ControlSpec.Role role, Duration settle, boolean keepsTime, Switch raw) {
    Switch fitted = new TrackedSwitch(raw, fitting.clock(), settle, keepsTime, role.rest());
    fitting.onRelease(() -> fitted.set(role.rest()));
    return fitted;
  }

  @Override
  public synchronized void set(boolean on) {
    if (on != position || !sure) {
      // A command that fails may have moved its relay all the same.
      sure = false;
      raw.set(on);
      position = on;
      sure = true;
      clock.sleep(settle);
    }
  }

  @Override
  public boolean keepsTime() {
    return keepsTime;
  }
}
