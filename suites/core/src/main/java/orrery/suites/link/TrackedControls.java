package orrery.suites.link;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.Switch;

/** A rig's controls, with each move written down and told to the guard. */
public final class TrackedControls {
  private static final String POWER = "power";
  private static final String OVERRIDE = "override jumper";

  private final Transcript transcript;
  private final Controls controls;
  private final Map<String, Switch> engaged = new LinkedHashMap<>();
  private boolean powered = true;
  private boolean overridden;

  TrackedControls(Controls raw, Guard guard, Transcript transcript, Runnable restarted) {
    this.transcript = transcript;
    Map<Character, Switch> keys = new TreeMap<>();
    raw.keys()
        .forEach(
            (code, key) -> keys.put(code, track("key " + code, "down", "up", key, down -> {})));
    Switch power =
        on -> {
          powered = on;
          overridden = on && engaged.containsKey(OVERRIDE);
          guard.forgetQueries();
          guard.believe(belief -> on ? belief.restarted() : belief.inStep());
          restarted.run();
        };
    Switch override = in -> guard.believe(belief -> belief.withOverrideJumper(in));
    controls =
        new Controls(
            raw.power().map(control -> track(POWER, "on", "off", control, power)),
            raw.override().map(control -> track(OVERRIDE, "in", "out", control, override)),
            raw.memoryLock()
                .map(control -> track("memory lock jumper", "in", "out", control, in -> {})),
            keys,
            raw.freshUnit());
  }

  Controls controls() {
    return controls;
  }

  /** Whether the unit last came up with its override jumper in. */
  public boolean isOverridden() {
    return overridden;
  }

  /** Notes that a person has started the unit with its override jumper, and taken that out. */
  public void overriddenByHand() {
    overridden = true;
  }

  /** Whether the rig can bring up a unit that is out of reach at its factory speed and address. */
  public boolean canOverride() {
    return controls.power().isPresent() && controls.override().isPresent();
  }

  /** Releases the keys and takes the jumpers out. True if the unit must then be restarted. */
  public boolean release() {
    List.copyOf(engaged.values()).forEach(control -> control.set(false));
    return overridden || !powered;
  }

  private Switch track(String name, String whenOn, String whenOff, Switch control, Switch moved) {
    return new Switch() {
      @Override
      public void set(boolean on) {
        control.set(on);
        if (on && !name.equals(POWER)) {
          engaged.put(name, this);
        } else {
          engaged.remove(name);
        }
        moved.set(on);
        transcript.event(name + " " + (on ? whenOn : whenOff));
      }

      @Override
      public boolean keepsTime() {
        return control.keepsTime();
      }
    };
  }
}
